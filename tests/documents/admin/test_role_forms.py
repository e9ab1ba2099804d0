from dataclasses import replace

from documents.admin.role_forms import RolesForm
from documents.profiles.profile import shipped_profiles

TEI = next(profile for profile in shipped_profiles() if profile.name == "tei")


def sent(profile, **changes):
    shown = {field.html_name: field.value() or "" for field in RolesForm(profile, None)}
    return RolesForm(profile, shown | {f"roles-{role}": text for role, text in changes.items()})


def test_roles_that_are_not_changed_stay_as_they_were_said():
    for profile in (*shipped_profiles(), replace(TEI, roles=None)):
        form = sent(profile)
        assert form.is_valid()
        assert form.edited() == profile.roles


def test_a_new_role_joins_the_inherited_ones():
    form = sent(replace(TEI, roles=None), line="v, seg[@type='half line']", weights="trailer = 0.5")
    assert form.is_valid()
    assert form.edited().to_json() == TEI.roles.to_json() | {
        "line": ["v", "seg[@type='half line']"],
        "weights": {"trailer": 0.5},
    }


def test_a_mistake_is_shown_at_its_field():
    assert set(sent(TEI, aside="a//b", weights="title: much").errors) == {"aside", "weights"}
