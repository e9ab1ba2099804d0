"""A curator at work, with each change seen in search. The samples are made up."""

import pytest
from playwright.sync_api import expect

from documents.importer import ImportOptions, import_paths
from tests.browser.conftest import log_in
from tests.thesaurus.curation.helpers import PLAY, concept, import_xml, make_curator

SKOS = """@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
<urn:made-up:skull> a skos:Concept; skos:prefLabel "skull"@en; skos:altLabel "cranium"@en .
<urn:made-up:pate> a skos:Concept; skos:prefLabel "pate"@en .
"""


@pytest.fixture
def desk(page):
    log_in(page, make_curator().username)
    return page


def marks(page, query):
    """The words that a search marks."""
    page.goto("/search/")
    page.fill("[name=q]", query)
    with page.expect_navigation():
        page.press("[name=q]", "Enter")
    return sorted({word.lower() for word in page.locator(".hit mark").all_inner_texts()})


def open_concept(page, term):
    page.goto(f"/admin/thesaurus/concept/?q={term}")
    # The pickers take no typing until the page has loaded.
    with page.expect_navigation():
        page.locator("#result_list tbody a").first.click()


def press(page, name):
    with page.expect_navigation():
        page.get_by_role("button", name=name, exact=True).first.click()


def pick(page, label, typed, option):
    page.locator("label", has_text=label).click()
    # The list is redrawn with each answer, which would swallow a click made before the last.
    with page.expect_response(f"**/pick/?*term={typed}*"):
        page.keyboard.type(typed)
    expect(page.locator(".loading-results")).to_have_count(0)
    page.get_by_role("option", name=option, exact=True).click()
    expect(page.locator(".select2-selection", has_text=option.split(" → ")[-1])).to_be_visible()


@pytest.mark.parametrize("text", ["made up", "Hamlet"])
def test_a_first_synonym_finds_the_line(desk, text, tmp_path, request):
    if text == "Hamlet":
        hamlet = request.getfixturevalue("shared_data") / "documents/plays/hamlet_moby.xml"
        import_paths([hamlet], ImportOptions())
    else:
        import_xml(tmp_path, PLAY)
    assert marks(desk, "cranium") == []

    desk.goto("/admin/thesaurus/concept/add/")
    desk.get_by_label("Preferred term").fill("skull")
    desk.get_by_label("Synonyms", exact=True).fill("cranium")
    expect(desk.locator(".evidence mark")).to_have_text("skull")
    expect(desk.get_by_text("cranium: In no document")).to_be_visible()
    press(desk, "Save")

    assert "skull" in marks(desk, "yorick cranium")
    first = desk.locator(".hit").first
    expect(first).to_contain_text("Yorick's skull" if text == "Hamlet" else "this skull for Yorick")
    expect(first.locator("mark", has_text="skull").first).to_be_visible()


def test_import_edit_merge_and_undo(desk, tmp_path):
    import_xml(tmp_path, PLAY)
    (tmp_path / "bones.ttl").write_text(SKOS)
    desk.goto("/admin/thesaurus/thesaurus/")
    with desk.expect_navigation():
        desk.get_by_role("link", name="Import a file").click()
    desk.get_by_label("File", exact=True).set_input_files(tmp_path / "bones.ttl")
    desk.get_by_role("button", name="Dry run").click()
    expect(desk.locator("#report")).to_contain_text("nothing was stored")
    desk.get_by_role("button", name="Import", exact=True).click()
    expect(desk.locator("#report")).to_contain_text("Imported “bones”")
    assert marks(desk, "cranium") == ["skull"]

    open_concept(desk, "cranium")
    desk.get_by_role("button", name="Add a term in any language").click()
    desk.keyboard.type("noggin")
    with desk.expect_navigation():
        desk.keyboard.press("Enter")
    expect(desk.locator("h1")).to_have_text("skull")
    press(desk, "Make preferred: cranium")
    expect(desk.locator("h1")).to_have_text("cranium")
    assert marks(desk, "noggin") == ["skull"]

    open_concept(desk, "pate")
    with desk.expect_navigation():
        desk.get_by_role("link", name="Merge").click()
    pick(desk, "Concept to keep", "nog", "noggin → cranium")
    press(desk, "Merge")
    assert marks(desk, "noggin") == ["pate", "skull"]

    desk.goto("/admin/thesaurus/change/")
    expect(desk.locator(".change").first).to_contain_text("Merged: pate")
    press(desk, "Undo")
    assert marks(desk, "noggin") == ["skull"]


@pytest.mark.parametrize("width", [1280, 390])
def test_evidence_moves_no_button(desk, tmp_path, width):
    import_xml(tmp_path, f"<p>{'Words before it. ' * 20}A skull. {'Words after it. ' * 20}</p>")
    key = concept("skull", "cranium", "pate").pk
    held = []
    desk.route("**/terms/evidence/*", lambda route: held.append(route))
    desk.set_viewport_size({"width": width, "height": 800})
    desk.goto(f"/admin/thesaurus/concept/{key}/change/")
    button = desk.get_by_role("button", name="Make preferred: pate")
    before = button.bounding_box()
    desk.unroute_all()
    expect(desk.locator(".evidence mark")).to_have_text("skull")
    assert held
    assert button.bounding_box() == before
    mark = desk.locator(".evidence mark")
    shown = desk.locator(".evidence", has=desk.locator("mark")).bounding_box()
    assert mark.bounding_box()["y"] < shown["y"] + shown["height"]


def test_a_cycle_is_refused_in_plain_words(desk):
    concept("skull", under=[concept("bone")])
    open_concept(desk, "bone")
    pick(desk, "Broader concepts", "sku", "skull")
    press(desk, "Save")
    expect(desk.get_by_role("alert")).to_contain_text("“bone” cannot go under “skull”")


def test_the_review_queue_takes_one_click(desk, tmp_path):
    import_xml(tmp_path, "<notes><p>A bone scan (BS) was made.</p><p>The BS was clear.</p></notes>")
    assert marks(desk, "scintigram") == []
    desk.goto("/admin/thesaurus/proposal/")
    press(desk, "Read the documents for proposals")
    press(desk, "Accept: BS")
    press(desk, "Reject: scintigram")
    expect(desk.get_by_text("Nothing is waiting here")).to_be_visible()
    assert marks(desk, "bone scan clear") == ["bs", "clear"]


def test_a_visitor_walks_the_hierarchy_to_the_fragments(page, tmp_path):
    import_xml(tmp_path, PLAY)
    concept("cranium", "skull", under=[concept("bone")])
    page.goto("/thesauri/")
    page.get_by_role("link", name="Local terms").click()
    page.get_by_role("button", name="Narrower than bone").click()
    page.get_by_role("link", name="cranium").click()
    expect(page.locator(".hit mark")).to_have_text(["skull", "skull"])
    page.get_by_role("combobox").fill("sk")
    expect(page.get_by_role("option")).to_have_text("skull → cranium")
