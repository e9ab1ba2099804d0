import pytest
from django.contrib.auth.models import Group, Permission, User
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from lxml import html

from documents.models import Collection
from tests.thesaurus.curation.helpers import concept, last_change, node, state, terms_of
from thesaurus.apps import CURATOR_RIGHTS
from thesaurus.curation.concepts import ConceptEdit, edit_concept
from thesaurus.curation.thesauri import change_settings
from thesaurus.models import Change, Concept, Note, Term, Thesaurus


def url(name, *keys):
    return reverse(f"admin:thesaurus_{name}", args=keys)


def form_of(client, address):
    """What a browser would send for the page's main form, untouched."""
    page = html.fromstring(client.get(address).content)
    for template in page.xpath("//template"):
        template.drop_tree()
    values = {}
    for name, value in page.xpath("//main//form")[0].form_values():
        values.setdefault(name, []).append(value)
    return values


def send(client, address, **changes):
    return client.post(address, form_of(client, address) | changes, follow=True)


def test_the_curators_group_has_just_its_rights(db):
    rights = set(Group.objects.get(name="Curators").permissions.values_list("codename", flat=True))
    assert rights == {name for names in CURATOR_RIGHTS.values() for name in names}
    assert "delete_thesaurus" not in rights


def test_a_first_concept_takes_one_screen(desk):
    send(desk, url("concept_add"), label="skull", synonyms="cranium\r\n\r\nbrainpan\tpate")
    assert [text for _kind, text in terms_of(Concept.objects.get())] == [
        *("skull", "brainpan", "cranium", "pate")
    ]


def test_saving_an_untouched_screen_changes_nothing(desk):
    skull = concept("skull", under=[concept("bone")], related=[concept("brain")])
    Term.objects.create(concept=skull, text="brain\npan ", language="en-GB")
    Term.objects.create(concept=skull, text="???")
    Note.objects.create(concept=skull, text=" Two\nlines\n")
    before, changes = state(), Change.objects.count()
    assert "Saved" in send(desk, url("concept_change", skull.pk)).text
    assert (state(), Change.objects.count()) == (before, changes)


def test_one_screen_edits_terms_notes_and_relations(desk):
    skull, bone = concept("skull", "cranium", "pate"), concept("bone")
    rows = {"terms-2-remove": "on", "notes-TOTAL_FORMS": 1, "notes-0-text": "Of the head."}
    cranium = skull.terms.get(text="cranium")
    address = url("concept_change", skull.pk)
    send(
        desk, address, prefer=cranium.pk, broader=bone.pk, **rows, **{"notes-0-kind": "definition"}
    )
    assert terms_of(skull) == [("preferred", "cranium"), ("synonym", "skull")]
    assert (skull.notes.get().kind, skull.outgoing.get().target) == ("definition", bone)


@pytest.mark.slow
def test_a_concept_with_very_many_terms_can_be_saved(desk):
    many = concept("many", *(f"term {number}" for number in range(300)))
    send(desk, url("concept_change", many.pk) + "?terms=3", **{"terms-0-remove": "on"})
    assert many.terms.count() == 300
    assert not many.terms.filter(text="term 199").exists()


def test_the_second_of_two_curators_is_told_and_keeps_what_they_typed(desk):
    skull = concept("skull")
    address = url("concept_change", skull.pk)
    opened = form_of(desk, address)
    edit_concept(None, skull, ConceptEdit(synonyms=["cranium"]))
    page = desk.post(address, opened | {"synonyms": "brainpan"}).text
    assert "has changed since you read it" in page
    assert "brainpan</textarea>" in page
    assert not Term.objects.filter(text="brainpan").exists()


def test_each_act_has_a_page_and_an_undo(desk):
    skull, bone = concept("skull"), concept("bone")
    before = state()
    for act, values in {
        "merge": {"into": bone.pk},
        "move": {"broader": bone.pk},
        "deprecate": {"replaced_by": bone.pk},
        "delete": {},
    }.items():
        send(desk, url(f"concept_{act}", skull.pk), **values)
        assert (last_change().action, last_change().author_name) == (act, "mina")
        assert state() != before
        desk.post(url("change_undo", last_change().pk))
        assert state() == before
    assert (
        "cannot take its own place" in send(desk, url("concept_merge", bone.pk), into=bone.pk).text
    )


def test_the_list_and_the_picker_find_synonyms_best_first(desk):
    concept("basal cranium"), concept("skull", "cranium"), concept("bone")
    listed = desk.get(url("concept_changelist"), {"q": "cranium"}).context["cl"].result_list
    assert [each.label for each in listed] == ["skull", "basal cranium"]
    picked = desk.get(url("concept_pick"), {"term": "cran"}).json()["results"]
    assert picked[0]["text"] == "cranium → skull (local)"


def test_import_has_a_dry_run_and_names_what_is_wrong(desk):
    def upload(content, **more):
        file = SimpleUploadedFile("anatomy.txt", content)
        return desk.post(url("thesaurus_import"), {"file": file, **more}).text

    assert "nothing was stored" in upload(b"skull, cranium\n", dry_run="")
    assert not Thesaurus.objects.exists()
    assert "anatomy.txt, line 1" in upload(b"@prefix broken")
    assert "Imported “anatomy”" in upload(b"skull, cranium\n")
    assert last_change().author_name == "mina"


def test_saving_settings_keeps_what_another_curator_set_meanwhile(desk):
    local, plays = concept("skull").thesaurus, Collection.objects.create(name="plays")
    address = url("thesaurus_change", local.pk)
    opened = form_of(desk, address)
    change_settings(None, local, {"expands_by_default": False})
    desk.post(address, opened | {"title": "Ours", "collections": plays.pk})
    assert Thesaurus.objects.filter(title="Ours", expands_by_default=False, collections=plays)


def test_a_node_takes_synonyms_and_a_dummy_a_name(desk, body):
    asthma, dummy = node(body, "asthma"), body.nodes.get(dummy_id=1)
    address = reverse("admin:documents_outlinenode_change", args=[asthma.pk])
    page = send(desk, address, synonyms="천식")
    assert page.context["concepts"][0][1][1] == {
        "n": "천식",
        "id": asthma.nid,
        "use": "asthma",
        "uf": None,
    }
    send(desk, address, synonyms="wheeze")
    assert asthma.links.get().concept.terms.count() == 3
    send(desk, reverse("admin:documents_outlinenode_change", args=[dummy.pk]), label="wounds")
    for typed, found in {"천": asthma, "Wound": dummy}.items():
        listing = desk.get(reverse("admin:documents_outlinenode_changelist"), {"q": typed})
        assert list(listing.context["cl"].result_list) == [found]


def test_derive_from_the_admin(desk, body):
    send(desk, url("thesaurus_derive"), document=body.pk, name="outline")
    assert Thesaurus.objects.get(name="outline").concepts.count() == 7


def test_staff_who_may_only_look_can_change_nothing(client, body):
    viewer = User.objects.create_user("viewer", is_staff=True)
    viewer.user_permissions.set(Permission.objects.filter(codename__startswith="view_"))
    client.force_login(viewer)
    skull = concept("skull")
    assert client.get(url("concept_change", skull.pk)).status_code == 200
    for address in [
        *(url(f"concept_{act}", skull.pk) for act in ("change", "merge", "move", "delete")),
        *(url(f"thesaurus_{act}", skull.thesaurus_id) for act in ("change", "delete")),
        *map(url, ["concept_add", "thesaurus_import", "thesaurus_derive", "proposal_harvest"]),
        url("change_undo", last_change().pk),
        reverse("admin:documents_outlinenode_change", args=[node(body, "asthma").pk]),
    ]:
        assert client.post(address).status_code == 403, address


@pytest.mark.slow
@pytest.mark.parametrize("odd", ["9" * 30, "²\0"])
def test_odd_parameters_are_no_server_error(desk, body, odd):
    skull = concept("skull")
    for address, used in {
        url("concept_changelist"): ["q", "thesaurus", "under"],
        url("change_changelist"): ["q", "about"],
        url("concept_add"): ["thesaurus", "broader"],
        url("concept_pick"): ["term", "page", "thesaurus"],
        url("thesaurus_derive"): ["document"],
        url("thesaurus_pick_document"): ["term"],
        reverse("admin:documents_outlinenode_changelist"): ["q", "in"],
    }.items():
        assert desk.get(address, dict.fromkeys(used, odd)).status_code < 500
    before = state()
    for name in ("broader", "prefer", "version", "terms-0-id"):
        assert send(desk, url("concept_change", skull.pk), **{name: odd}).status_code == 200
    assert state() == before
