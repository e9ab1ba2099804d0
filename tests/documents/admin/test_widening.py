import pytest
from django.contrib.auth.models import AnonymousUser
from lxml import html

from documents.access.rules import Access
from documents.importer import ImportOptions, import_paths
from documents.models import Upload, UploadKind
from tests.documents.access.aids import aid, part
from tests.documents.admin.test_presentation import editor_url, submit
from tests.support import find, store

pytestmark = pytest.mark.django_db

SEALED = aid(part("file", "Deeds", '<p audience="internal">Ocelot</p>'))


def is_public():
    return find("ocelot", Access.for_user(AnonymousUser()))["count"] > 0


@pytest.mark.parametrize("action", ["apply", "apply_all"])
def test_the_profile_page_asks_and_keeps_what_was_typed(admin_client, action):
    url = editor_url(store(SEALED))
    assert "widen_access" not in admin_client.get(url).text
    asked = submit(admin_client, url, action, restricted="false()")
    (form,) = html.fromstring(asked.text).find_class("profile-editor")
    assert "Ocelot" in form.find_class("problem")[0].text and not is_public()
    form.inputs["widen_access"].checked = True
    admin_client.post(url, dict(form.form_values()) | {"action": action})
    assert is_public()


def test_a_report_leads_back_to_the_confirmation(admin_client, admin_user, tmp_path):
    store(SEALED, collection="estate")
    (path := tmp_path / "made-up.xml").write_text(aid(part("file", "Deeds", "<p>Ocelot</p>")))
    upload = Upload.objects.create(
        owner=admin_user,
        kind=UploadKind.DOCUMENTS,
        names=[path.name],
        options={"collection": "estate"},
        state="done",
        report=import_paths([path], ImportOptions(collection="estate")).to_json(),
    )
    report = html.fromstring(admin_client.get(upload.get_absolute_url()).text)
    (again,) = report.xpath("//a[. = 'Send them again']/@href")
    page = html.fromstring(admin_client.get(f"{again}&widen_access=on").text)
    assert page.get_element_by_id("collection").value == "estate"
    assert page.xpath("//details[@open]//input[@name = 'widen_access'][not(@checked)]")
