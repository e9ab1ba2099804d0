"""The site as a whole, on the sample."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from documents.models import Document
from dodi.sample import load_sample
from tests.browser.conftest import log_in
from tests.support import node
from thesaurus.models import Concept


@pytest.fixture(autouse=True)
def sample(transactional_db):
    load_sample()


def addresses():
    article, concept = (
        Document.objects.get(name="ginger-tea.xml"),
        Concept.objects.get(label="asthma"),
    )
    term = node("asthma(천식)")
    return [
        "/",
        "/search/?q=herbal+medicine&expand=narrower&explain=true",
        "/search/?q=gingr+tae",
        "/search/?sort=date",
        "/browse/",
        "/lookup/?term=asthma&scope=level",
        "/structure/?q=//sec/title",
        "/similar/?q=ginger",
        "/documents/",
        article.get_absolute_url(),
        term.get_absolute_url(),
        concept.thesaurus.get_absolute_url(),
        concept.get_absolute_url(),
        "/nothing/",
        "/admin/",
        "/admin/documents/document/",
        "/admin/documents/document/add/",
        f"/admin/documents/collection/{article.collection_id}/change/",
        f"/admin/thesaurus/concept/{concept.pk}/change/",
    ]


# Axe's preloading copies stylesheets into <style>, which the content security policy forbids.
ALL_RULES = {"resultTypes": ["violations"], "preload": False}
VISUAL_RULES = ALL_RULES | {
    "runOnly": ["color-contrast", "link-in-text-block", "scrollable-region-focusable"]
}


@pytest.mark.slow_on_postgresql
def test_every_kind_of_page_fits_and_passes_axe(page, admin_user):
    log_in(page, "admin")
    axe, problems = Axe(), []
    for address in addresses():
        page.goto(address)
        page.evaluate(axe.axe_script)
        for width, scheme, rules in [(1280, "light", ALL_RULES), (375, "dark", VISUAL_RULES)]:
            page.set_viewport_size({"width": width, "height": 800})
            page.emulate_media(color_scheme=scheme)
            # The admin's links fade from one scheme's colour to the other's.
            page.evaluate("document.getAnimations().forEach(fade => fade.finish())")
            for found in page.evaluate("async rules => (await axe.run(rules)).violations", rules):
                problems.append((address, scheme, found["id"], found["nodes"][0]["html"][:200]))
            if page.evaluate("document.documentElement.scrollWidth > innerWidth"):
                problems.append((address, width, "wider than the window"))
    assert not problems


def test_each_example_on_the_home_page_finds_something(page):
    page.goto("/")
    examples = [link.get_attribute("href") for link in page.locator(".examples a").all()]
    assert len(examples) > 3
    for address in examples:
        page.goto(address)
        expect(page.locator(".hit, .lookup tbody tr").first).to_be_visible()


def test_from_autocomplete_to_the_marked_place_by_keyboard(page):
    page.goto("/")
    page.keyboard.type("lumb")
    expect(page.get_by_role("listbox").get_by_role("option")).to_have_text(
        ["lumbago → low back pain"]
    )
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    page.get_by_role("link", name="Chest pain in an acupuncture clinic").first.press("Enter")
    expect(page.locator(".found mark")).to_have_text("lumbago")
    expect(page.locator(".tree [aria-current]")).to_have_text("Results")


def test_the_outline_loads_a_level_at_a_time_and_shows_dummies(page):
    page.goto(Document.objects.get(name="korean-medicine.xml").get_absolute_url())
    page.get_by_role("button", name="surgical department(외과)").click()
    expect(page.locator(".tree ul ul a").first).to_be_visible()
    expect(page.locator(".tree .dummy")).to_have_count(0)
    with page.expect_navigation():
        page.get_by_role("button", name="Show technical details").click()
    page.get_by_role("button", name="surgical department(외과)").click()
    expect(page.locator(".tree .dummy")).to_have_text("surgical department(외과)")


def test_the_footer_switches_to_korean(page):
    page.goto("/search/?q=asthma")
    page.get_by_role("button", name="한국어").click()
    expect(page.get_by_role("button", name="검색", exact=True)).to_be_visible()
    expect(page.locator("[name=q]")).to_have_value("asthma")
