from playwright.sync_api import expect

from tests.browser.conftest import log_in
from tests.documents.admin.test_presentation import add_documents, editor_url


def test_an_expert_names_levels_previews_and_applies(page, admin_user, tmp_path):
    document = add_documents(tmp_path, "life.xml")
    log_in(page, "admin")
    page.goto(editor_url(document))
    expect(page.get_by_text("Dummies are 20.0%")).to_be_visible()
    page.get_by_label("Level names").fill("life\nkingdom")
    page.get_by_label("Align the leaves").uncheck()
    page.get_by_role("button", name="Preview").click()
    expect(page.get_by_role("row", name="1 kingdom 2 0")).to_be_visible()
    page.get_by_role("button", name="Apply to this document").click()
    expect(page.get_by_text("1 document has the new outline.")).to_be_visible()
    document.refresh_from_db()
    assert (document.dummy_count, document.profile["level_names"]) == (0, ["life", "kingdom"])


def test_an_admin_previews_mends_and_saves_a_stylesheet(page, admin_user, tmp_path):
    document = add_documents(tmp_path, "life.xml")
    log_in(page, "admin")
    page.goto("/admin/documents/stylesheet/add/")
    page.get_by_label("Name").fill("loud")
    page.get_by_label("Default for the profile").select_option("inferred-t")
    xslt = page.get_by_label("XSLT:")
    rule = '<xsl:template match="t[not(t)]"><xsl:value-of select="%s"/>!</xsl:template>'
    draft = xslt.input_value().replace("\n\n", f"\n{rule}\n")
    for expression, shown in [("[", "line 4"), (".", "Okapi!")]:
        xslt.fill(draft % expression)
        page.get_by_role("button", name="Preview").click()
        expect(page.locator("#preview")).to_contain_text(shown, timeout=30_000)
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_text("was added successfully")).to_be_visible()
    page.goto(f"/api/v1/documents/{document.pk}/export/?format=html")
    expect(page.locator(".document")).to_contain_text("Okapi!")
