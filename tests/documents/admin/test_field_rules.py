import pytest

from documents.access.fields import document_fields
from documents.access.rules import Access
from documents.admin.profile_forms import edited_profile, profile_forms
from documents.profiles.profile import shipped_profiles
from tests.documents.admin.test_presentation import filled
from tests.documents.fields.samples import AID
from tests.support import store


def sent(form, rules):
    fields = form.field_rules
    boxes = [box for part in [fields.management_form, *fields] for box in part]
    given = {box.html_name: box.value() for box in boxes if box.value()}
    return filled(form, rules) | {"fields-INITIAL_FORMS": 0} | given


def submit(client, document, action, **new_rule):
    url = f"/admin/documents/savedprofile/for-document/{document.pk}/"
    context = client.get(url).context
    prefix = context["form"].field_rules.forms[-1].prefix
    given = {f"{prefix}-{name}": value for name, value in new_rule.items()}
    return client.post(url, sent(context["form"], context["rules"]) | given | {"action": action})


def test_the_form_keeps_the_rules_of_every_shipped_profile():
    for profile in shipped_profiles():
        form, rules = profile_forms(profile, sent(*profile_forms(profile)))
        assert form.is_valid() and rules.is_valid(), profile.name
        assert edited_profile(form, rules).fields == profile.fields


@pytest.mark.django_db
def test_a_new_field_is_checked_previewed_and_applied(admin_client):
    aid, donor = store(AID), {"name": "donor", "select": "//origination[@label='source']"}
    assert "is not a valid XPath" in submit(admin_client, aid, "apply", name="a", select="[").text
    preview = submit(admin_client, aid, "preview", **donor).text
    assert "<td>A donor</td>" in preview and "such as “Lady Day”" in preview
    assert "donor" not in document_fields(aid, Access.everything())
    assert submit(admin_client, aid, "apply", **donor).status_code == 302
    fields = document_fields(aid, Access.everything())
    assert (fields["donor"], fields["creator"]) == (["A donor"], ["Harbour Board"])
