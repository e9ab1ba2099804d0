from playwright.sync_api import expect

from tests.support import store_all

BOOK = "<book><title>Sorting</title><year>1973</year></book>"


def test_someone_asks_in_each_way_and_follows_a_match(page, tmp_path):
    store_all({"sorting.xml": BOOK, "other.xml": "<book><title>Gardens</title></book>"})
    find, hits = page.get_by_role("button", name="Find similar"), page.locator(".hit")
    page.goto("/similar/")
    page.get_by_label("Keywords").fill("garden")
    find.click()
    expect(hits.locator("mark")).to_have_text("Gardens")

    page.get_by_role("link", name="Tag and value").click()
    page.locator("[name=tag]").fill("title")
    page.locator("[name=value]").fill("sort")
    page.get_by_text("Weights and options").click()
    page.locator("[name=tag_weight]").fill("0.2")
    expect(page.get_by_text("These sum to 0.8, not 1")).to_be_visible()
    find.click()
    expect(hits.last).to_contain_text("0.250")

    page.get_by_role("link", name="Example XML").click()
    (tmp_path / "book.xml").write_text(BOOK)
    page.get_by_label("Or choose a file").set_input_files(tmp_path / "book.xml")
    find.click()
    expect(page.get_by_label("Paste XML")).to_have_value(BOOK)
    expect(hits.first.get_by_role("meter")).to_have_count(3)

    hits.last.get_by_role("link", name="More like this").click()
    expect(hits.first).to_contain_text("Gardens")
    hits.last.get_by_text("Matched nodes").click()
    hits.last.get_by_role("link", name="title[1]").first.click()
    expect(page.locator(".document").first).to_contain_text("Sorting")
