"""The reader as a visitor uses it."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from documents.importer import ImportOptions, import_paths
from documents.models import Document
from dodi.sample import FOLDER
from tests.browser.conftest import log_in
from tests.browser.test_site import ALL_RULES
from tests.support import exported, node, store

SAMPLE = FOLDER / "documents"


def load(path):
    [result] = import_paths([path], ImportOptions()).files
    return Document.objects.get(pk=result.document)


def problems(page, *addresses):
    """What axe finds, in English and Korean, wide and narrow."""
    found, home = [], page.url
    for language in ("en", "ko"):
        page.context.add_cookies([{"name": "django_language", "value": language, "url": home}])
        for address in addresses:
            page.goto(address)
            expect(page.locator("html")).to_have_attribute("lang", language)
            page.evaluate(Axe().axe_script)
            for width in (1280, 375):
                page.set_viewport_size({"width": width, "height": 800})
                run = "async rules => (await axe.run(rules)).violations"
                for one in page.evaluate(run, ALL_RULES):
                    found.append((address, width, one["id"], one["nodes"][0]["html"][:200]))
                if page.evaluate("document.documentElement.scrollWidth > innerWidth"):
                    found.append((address, width, "wider than the window"))
    return found


def search(page, words):
    page.goto("/")
    page.locator("main [name=q]").fill(words)
    page.keyboard.press("Enter")
    page.locator(".hit-title a").first.click()


def cite_chosen(page):
    page.get_by_role("toolbar").get_by_role("link", name="Cite this").click()
    citation = page.locator(".cite .citation")
    expect(citation).to_be_in_viewport()
    return citation


def test_from_a_phrase_to_its_line_another_reading_and_a_citation(page):
    load(SAMPLE / "keepers-song.xml")
    search(page, '"trim the wick"')
    line = page.locator(".line.found")
    expect(line).to_contain_text("And trim the wick")
    expect(page.get_by_role("toolbar")).to_contain_text("Line 2")
    page.get_by_label("Text of").select_option(label="Witness B")
    expect(line).to_contain_text("And trim the lamp")
    page.get_by_label("Spelling").select_option(label="Original")
    expect(page.get_by_text("ſtayre")).to_be_visible()
    expect(page.get_by_text("stair", exact=True)).to_be_hidden()
    expect(cite_chosen(page)).to_contain_text("anchor=line-2")
    expect(line).to_contain_text("And trim the lamp")


def test_from_a_phrase_to_a_witness_and_a_citation_in_a_real_edition(page, shared_data):
    load(shared_data / "documents/tei/avicenna.xml")
    search(page, '"licet intellectus poneret"')
    passage = page.locator(".document .found")
    expect(passage.locator("mark").first).to_be_in_viewport()
    expect(passage.get_by_text("fel", exact=True)).to_have_count(0)
    page.get_by_label("Text of").select_option(label="Witness C")
    expect(passage.get_by_text("fel", exact=True).first).to_be_visible()
    expect(page.locator(".witnesses")).to_contain_text("Cordoba")
    expect(cite_chosen(page)).to_contain_text("Avicenna")


@pytest.mark.slow
def test_from_a_phrase_to_its_numbered_line_in_a_real_play(page, shared_data):
    load(shared_data / "documents/tei/sophocles-antigone.xml")
    search(page, '"πέραν πόντου χειμερίῳ"')
    expect(page.get_by_role("toolbar")).to_contain_text("Line 335")
    expect(page.locator(".line.found mark")).to_be_in_viewport()
    expect(cite_chosen(page)).to_contain_text("Sophocles")


def test_a_real_citation_is_previewed_and_followed_to_its_doi(page, shared_data):
    load(shared_data / "documents/jats/samples/journal.pone.0146913.xml")
    page.goto(node("Discussion").get_absolute_url())
    link = page.locator(".reading > .document").get_by_role("link", name="38", exact=True).first
    link.hover()
    expect(page.locator("#preview")).to_contain_text("10.1002/hbm.22465")
    link.click()
    reference = page.locator(".reference.found")
    expect(reference).to_be_in_viewport()
    # The test answers for the resolver, so that nothing leaves this machine.
    page.route(re.compile(r"doi\.org/"), lambda route: route.fulfill(body="resolved"))
    reference.get_by_role("link", name="10.1002/hbm.22465").click()
    expect(page).to_have_url(re.compile(r"doi\.org/10\.1002/hbm\.22465$"))


def test_ticks_last_from_page_to_page_and_print_with_boxes(page):
    load(SAMPLE / "lighthouse-records.xml")
    page.goto(node("Logbooks").get_absolute_url())
    page.get_by_role("checkbox", name="great storm").check()
    page.get_by_role("link", name="Letters", exact=True).click()
    page.get_by_role("checkbox", name="pensions").check()
    page.get_by_role("button", name="Show my list").click()
    page.emulate_media(media="print")
    expect(page.locator("tbody td:first-child")).to_have_text(
        ["Box 1, Folder 2", "Box 2, Folder 1"]
    )
    expect(page.locator(".site-nav")).to_be_hidden()


def test_the_pages_image_follows_the_text_and_zooms(page):
    page.goto(load(SAMPLE / "keepers-song.xml").get_absolute_url())
    image = page.locator(".facsimile img")
    expect(image).to_have_attribute("alt", "Page 1r")
    expect(image).to_have_js_property("naturalWidth", 600)
    page.get_by_text("I count them homeward").click()
    expect(image).to_have_attribute("alt", "Page 1v")
    width = image.bounding_box()["width"]
    page.get_by_role("button", name="Zoom in").click()
    assert image.bounding_box()["width"] > 1.4 * width
    page.get_by_role("link", name="Note 1", exact=True).focus()
    page.get_by_role("link", name="Note 1", exact=True).hover()
    expect(page.locator("#preview")).to_contain_text("The inlet north")


def test_matches_step_on_into_another_part(page):
    page.goto(load(SAMPLE / "lighthouse-records.xml").get_absolute_url())
    page.get_by_role("searchbox", name="Search in this document").fill("1856")
    page.keyboard.press("Enter")
    expect(page.locator(".steps")).to_contain_text("1 of 2")
    page.get_by_role("link", name="Next match").click()
    expect(page.locator(".steps")).to_contain_text("2 of 2")
    page.goto(page.url.replace("1856", "storm+OR+pensions"))
    expect(page.locator("mark.current")).to_have_text("storm")
    page.get_by_role("link", name="Next match").click()
    expect(page.locator("mark.current")).to_have_text("pensions")


def test_a_typo_is_corrected_as_text(page, admin_user):
    document = store('<doc><p>Teh <i n="1">old oka</i> stands.</p><p>So do firs.</p></doc>')
    log_in(page, "admin")
    page.goto(document.get_absolute_url())
    page.get_by_text("old oka").click()
    page.get_by_role("button", name="Correct the text").click()
    box = page.get_by_role("dialog").get_by_role("textbox")
    expect(box).to_have_value("Teh old oka stands.")
    box.fill("The old oak stands <here>.")
    with page.expect_navigation():
        page.get_by_role("button", name="Save").click()
    assert '<p>The <i n="1">old oak</i> stands &lt;here&gt;.</p>' in exported(document)


def test_an_svg_runs_no_script(page, tmp_path):
    script = "<script>document.documentElement.id = 'ran'</script>"
    (tmp_path / "a.svg").write_text(
        f'<svg xmlns="http://www.w3.org/2000/svg" id="a">{script}</svg>'
    )
    (tmp_path / "a.xml").write_text('<doc><p><img src="a.svg"/></p></doc>')
    page.goto(load(tmp_path / "a.xml").images.get().get_absolute_url())
    expect(page.locator("svg")).to_have_id("a")


@pytest.mark.slow
def test_the_samples_pages_pass_axe(page):
    aid, poem = load(SAMPLE / "lighthouse-records.xml"), load(SAMPLE / "keepers-song.xml")
    folder = node("Letters about keepers' pensions")
    page.goto("/")
    assert not problems(
        page,
        aid.get_absolute_url(),
        folder.get_absolute_url(),
        f"/documents/{aid.pk}/list/?part={folder.element}",
        f"{poem.get_absolute_url()}?q=wind&reading=original",
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    "name", ["tei/avicenna.xml", "ead/bentley-kleinera.xml", "jats/samples/elife00005.xml"]
)
def test_real_documents_pass_axe(page, shared_data, name):
    page.goto("/")
    assert not problems(page, load(shared_data / "documents" / name).get_absolute_url())
