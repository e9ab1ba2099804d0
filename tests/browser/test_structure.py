from playwright.sync_api import expect

from tests.search.xpath.test_queries import MOVIES
from tests.support import store


def test_from_the_list_of_paths_to_a_query_and_into_the_reader(page):
    store(MOVIES)
    page.goto("/structure/")
    page.get_by_label("That contain").fill("studio")
    page.get_by_role("button", name="Filter").click()
    expect(page.get_by_role("heading", name="2 paths")).to_be_visible()
    page.locator(".paths a").last.click()
    query = page.get_by_role("searchbox", name="XPath")
    expect(query).to_have_value("/movies/movie/studio")
    expect(page.get_by_text("Answered from the index alone.")).to_be_visible()

    query.fill("movie[@year=]")
    query.press("Enter")
    expect(page.get_by_role("alert")).to_contain_text("Column 13")
    expect(page.locator(".fault span")).to_have_text("]")

    query.fill("//title='TOPGUN'")
    query.press("Enter")
    page.locator(".hit-title a").click()
    page.wait_for_url("**/documents/**")
    expect(page.locator("main")).to_contain_text("TOPGUN")
