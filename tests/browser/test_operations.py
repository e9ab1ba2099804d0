from urllib.parse import urlsplit

from playwright.sync_api import expect

from documents.models import Document
from documents.uploads.runner import run_next
from tests.browser.conftest import log_in
from tests.support import node, store


def choose(page, files):
    chosen = [
        {"name": name, "mimeType": "text/plain", "buffer": content.encode()}
        for name, content in files.items()
    ]
    page.get_by_label("Files", exact=True).set_input_files(chosen)


def send(page):
    page.get_by_role("button", name="Import").click()
    expect(page.locator("#following progress")).to_be_visible()
    assert run_next()
    expect(page.locator("#report")).to_be_visible()


def test_an_upload_shows_its_progress_and_then_its_report(page, admin_user):
    log_in(page, "admin")
    page.goto("/admin/documents/document/add/")
    choose(page, {"good.xml": "<a>oak</a>", "bad.xml": "<a>\n<b></a>"})
    page.get_by_label("Collection", exact=True).fill("a\u200bb")
    page.get_by_role("button", name="Import").click()
    expect(page.get_by_role("alert")).to_contain_text("printable characters")
    page.get_by_label("Collection", exact=True).fill("편지")
    page.get_by_label("Make the collection private").check()
    page.route("**/api/v1/documents/", lambda route: route.abort(), times=1)
    page.get_by_role("button", name="Import").click()
    expect(page.get_by_role("alert")).to_contain_text("did not answer")
    send(page)
    expect(page.locator("#report tbody tr").first).to_contain_text("bad.xml, line 2")
    page.get_by_role("link", name="good.xml").click()
    expect(page.locator("main")).to_contain_text("oak")
    assert not Document.objects.get(collection__name="편지").collection.is_public

    page.goto("/admin/documents/document/add/")
    page.get_by_label("A classification").check()
    page.get_by_text("More options").click()
    expect(page.get_by_label("Outline profile")).to_be_hidden()
    page.get_by_label("Layout").select_option("paths")
    choose(page, {"trees.txt": "Trees > Oak\nTrees > Elm\n"})
    send(page)
    assert node("Elm").real_parent.label == "Trees"


def test_the_api_page_works_offline_and_writes_with_the_session(page, admin_user, live_server):
    document, hosts = store("<a/>"), set()
    page.on("request", lambda request: hosts.add(urlsplit(request.url).netloc))
    log_in(page, "admin")
    page.goto("/api/v1/docs/")
    expect(page.get_by_role("navigation", name="Site")).to_be_visible()
    route = page.locator("#operations-documents-documents_destroy")
    route.locator(".opblock-summary-control").click(timeout=60_000)
    route.get_by_role("button", name="Try it out").click()
    route.get_by_placeholder("id").fill(str(document.pk))
    route.get_by_role("button", name="Execute").click()
    expect(route.locator(".live-responses-table")).to_contain_text("204")
    assert not Document.objects.exists()
    assert hosts - {""} == {urlsplit(live_server.url).netloc}
