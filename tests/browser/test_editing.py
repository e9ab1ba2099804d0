import pytest
from django.contrib.auth.models import User
from playwright.sync_api import expect

from documents.editing import edit_document
from tests.browser.conftest import log_in
from tests.documents.editing.test_elements import ARTICLE
from tests.documents.editing.test_terms import PLANTS, tree
from tests.support import exported, store


@pytest.fixture
def editor(page):
    User.objects.create_superuser("mina", password="password")
    log_in(page, "mina")
    return page


def use_tool(page, block, name):
    page.locator(".document").get_by_text(block).click(position={"x": 3, "y": 8})
    page.get_by_role("toolbar").get_by_role("button", name=name, exact=True).click()
    return page.get_by_role("dialog")


def confirm(page, name):
    with page.expect_navigation():
        page.get_by_role("dialog").get_by_role("button", name=name).click()


def test_editing_a_block(editor):
    document = store(ARTICLE)
    editor.goto(document.get_absolute_url())
    dialog = use_tool(editor, "Old oaks stand.", "Edit")
    box, save = dialog.get_by_role("textbox"), dialog.get_by_role("button", name="Save")
    expect(box).to_have_value("<p>Old oaks stand.</p>")
    box.fill("<p>Old yews\n<b>stand.</p>")
    save.click()
    expect(dialog.get_by_role("alert")).to_contain_text("line 2")

    edit_document(document, "replace", 9, "<p>Old elms stand.</p>")
    box.fill("<p>Old yews stand.</p>")
    save.click()
    expect(dialog.get_by_role("alert")).to_contain_text("Someone has changed")
    expect(dialog.locator("pre")).to_have_text("<p>Old elms stand.</p>")
    expect(box).to_have_value("<p>Old yews stand.</p>")
    confirm(editor, "Save")

    use_tool(editor, "Old yews stand.", "Insert").get_by_role("textbox").wait_for()
    editor.keyboard.type("So do firs.")
    confirm(editor, "Save")
    assert "<p>Old yews stand.</p><p>So do firs.</p>" in exported(document)

    use_tool(editor, "It is evergreen.", "Remove")
    confirm(editor, "Remove")
    assert "evergreen" not in exported(document)
    editor.get_by_role("status").get_by_role("button", name="Undo").click()
    expect(editor.get_by_text("It is evergreen.")).to_be_visible()

    editor.get_by_role("link", name="History").click()
    editor.get_by_role("row", name="So do firs").get_by_role("button", name="Undo").click()
    expect(editor.get_by_text("The edit is undone.")).to_be_visible()
    assert "firs" not in exported(document)


def test_editing_terms(editor):
    document = store(PLANTS)
    editor.goto(document.get_absolute_url())
    use_tool(editor, "Mint", "Add a term").get_by_label("Label").fill("Sage")
    editor.get_by_role("dialog").get_by_label("After it").check()
    confirm(editor, "Save")
    use_tool(editor, "Sage", "Rename").get_by_label("Label").fill("Larch")
    confirm(editor, "Save")
    dialog = use_tool(editor, "Larch", "Move")
    dialog.get_by_role("searchbox").fill("tre")
    expect(dialog.locator("[data-targets] label")).to_have_count(1)
    dialog.get_by_label("Trees").check()
    confirm(editor, "Move")

    editor.get_by_role("link", name="Herbs").click()
    editor.locator(".term-actions").get_by_role("button", name="Remove").click()
    confirm(editor, "Remove")
    expect(editor.get_by_role("heading", level=1)).to_have_text("Plants")
    assert tree(document) == "0Plants 1Trees 2Oaks 3Holm 2* 3Yew 3Larch"
