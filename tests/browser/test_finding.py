"""A visitor narrows a search, and a keeper makes the site their own."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from documents.models import Collection, Site
from tests.browser.test_site import ALL_RULES
from tests.documents.fields.samples import AID, ARTICLE, POEM
from tests.support import concept, store, store_all


def test_find_a_folder_by_subject_and_decade_and_read_off_its_box(page, shared_data):
    for name in ("bentley-kleinera.xml", "bentley-wardfam.xml"):
        store((shared_data / f"documents/ead/{name}").read_bytes(), name)
    page.goto("/")
    for name in [
        "Subjects, A to Z",
        "Apportionment (Election law) – Michigan",
        re.compile("^1960s"),
        re.compile("^file"),
    ]:
        page.get_by_role("link", name=name).click()
        assert not re.search(r"unittitle|c0\d|<\w+>|[Ll]evel \d", page.inner_text("body"))
    expect(page.locator(".filters .chip")).to_have_count(3)
    page.get_by_role("link", name="Oldest").click()
    hit = page.locator(".hit").first
    expect(hit.locator(".whereabouts")).to_have_text(re.compile(r"^Box \d+"))
    expect(hit.locator(".crumbs")).to_contain_text("A. Robert Kleiner Papers")
    box = hit.locator(".whereabouts").inner_text()
    hit.get_by_role("link").first.click()
    page.locator("summary", has_text="Cite this").click()
    expect(page.locator(".citation")).to_contain_text(box)


@pytest.mark.slow
@pytest.mark.parametrize("language", ["en", "ko"])
def test_the_pages_for_finding_fit_and_pass_axe(page, live_server, language):
    aid, _article, _poem = store_all({"aid": AID, "article": ARTICLE, "poem": POEM})
    concept("tankers", broader=concept("shipping"))
    Collection.objects.update(description="Made up. See https://example.org/")
    Site.objects.create(pk=1, name="Northport", colour="#ffd700", footer="https://example.org/")
    page.context.add_cookies(
        [{"name": "django_language", "value": language, "url": live_server.url}]
    )
    axe, problems = Axe(), []
    for address in [
        "/",
        "/search/?q=letters&filter=subject:Shipping&from=1890",
        "/browse/?field=subject",
        "/concordance/?q=letters",
        aid.get_absolute_url(),
    ]:
        page.goto(address)
        expect(page.locator("html")).to_have_attribute("lang", language)
        page.evaluate("document.querySelectorAll('details').forEach(one => one.open = true)")
        page.evaluate(axe.axe_script)
        for width, scheme in [(1280, "light"), (375, "dark")]:
            page.set_viewport_size({"width": width, "height": 800})
            page.emulate_media(color_scheme=scheme)
            for one in page.evaluate("async rules => (await axe.run(rules)).violations", ALL_RULES):
                problems.append((address, width, one["id"], one["nodes"][0]["html"][:200]))
            if page.evaluate("document.documentElement.scrollWidth > innerWidth"):
                problems.append((address, width, "wider than the window"))
    assert not problems
