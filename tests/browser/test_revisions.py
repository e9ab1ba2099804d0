import pytest
from django.contrib.auth.models import User
from playwright.sync_api import expect

from tests.browser.conftest import log_in
from tests.browser.test_editing import use_tool
from tests.documents.importer.test_replacement import aid, part, series
from tests.support import exported, grant, store


@pytest.fixture
def editor(page):
    User.objects.create_superuser("mina", password="password")
    log_in(page, "mina")
    return page


def test_an_import_is_undone_after_a_question_and_a_delete_is_taken_back(editor):
    page, ocelot = editor, part("Patient Ocelot")
    document = store(
        aid(series("Staff", part("Wage books"), part("Rosters")), ocelot), private=True
    )
    grant(document.collection, max_level=1)
    document.collection.grants.update(max_level=None, level_name="series")
    store(aid(series("Staff", part("Wage books, 1911"), ocelot), series("Deeds", part("Weir"))))
    store(
        exported(document).replace('"series"><did><unittitle>Deeds', '"file"><did><unittitle>Deeds')
    )
    page.goto(f"/documents/{document.pk}/history/")
    page.get_by_text("Changed: 1 · Added: 1").click()
    expect(page.locator("ins").first).to_have_text("Wage books, 1911")
    page.get_by_role("button", name="Undo").click()
    expect(page.get_by_role("alert")).to_contain_text("Deeds")
    page.get_by_role("button", name="Undo, and show it").click()
    expect(page.get_by_text("The edit is undone.")).to_be_visible()

    page.goto(f"/admin/documents/document/{document.pk}/delete/")
    page.get_by_role("button", name="Delete").click()
    page.goto("/admin/documents/trashitem/")
    page.locator(".action-select").check()
    page.locator("[name=action]").select_option("restore")
    page.locator("[name=index]").click()
    page.get_by_role("link", name="Restored").click()
    expect(page.locator(".document").first).to_contain_text("Patient Ocelot")


def test_the_reader_asks_before_an_edit_shows_hidden_text(editor):
    document = store(
        aid(part("Deeds", '<odd><p>Given by <name audience="internal">Ocelot</name></p></odd>'))
    )
    editor.goto(document.get_absolute_url())
    dialog = use_tool(editor, "Given by", "Edit")
    expect(dialog.get_by_role("textbox")).not_to_be_empty()
    dialog.get_by_role("textbox").fill("<p>Given by Ocelot</p>")
    editor.once("dialog", lambda question: question.dismiss())
    dialog.get_by_role("button", name="Save").click()
    expect(dialog.get_by_role("alert")).to_contain_text("Ocelot")
    assert "internal" in exported(document)
    editor.once("dialog", lambda question: question.accept())
    with editor.expect_navigation():
        dialog.get_by_role("button", name="Save").click()
    assert "Given by Ocelot" in exported(document)
