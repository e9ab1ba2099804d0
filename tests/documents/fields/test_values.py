import random

import pytest
from django.contrib.auth.models import AnonymousUser

from core.errors import InputError
from documents.access.fields import document_fields, fields_by_element, nodes_fields
from documents.access.rules import Access
from documents.editing import edit_document
from documents.importer import ImportOptions, import_sources
from documents.models import FieldSet, Partition, SavedProfile
from documents.profiles.profile import Profile, shipped_profiles
from tests.documents.fields.samples import AID, ARTICLE, BOOK, POEM, STATUTE, TOPIC
from tests.support import exported, find, grant, node, store

pytestmark = pytest.mark.django_db

EVERYTHING = Access.everything()
EXPECTED = {
    AID: "creator=Harbour Board|date=1890/1930|subject=Shipping|place=Northport|language=en"
    "|identifier=MS 7|repository=Northport Archive",
    ARTICLE: "creator=Quill, Ada+Sand and Sea Group|date=2016-03-04|subject=shipping|type=letter"
    "|identifier=10.5555/kelp_2041|journal=Made-up Letters|volume=5|pages=10-19",
    POEM: "creator=Quill, Ada May|date=1788|language=en",
    BOOK: "creator=Reed, Bo|date=1999-03|subject=Ebbe|language=de",
    TOPIC: "creator=Bo Reed|date=2004-05-06|subject=ropes|type=Task",
    STATUTE: "creator=가부+나부|date=1894-07-25|type=법률",
}


@pytest.mark.parametrize("xml", EXPECTED, ids=lambda xml: xml[1:4])
def test_a_shipped_profile_finds_a_documents_fields(client, xml):
    pairs = (pair.split("=") for pair in EXPECTED[xml].split("|"))
    fields = client.get(f"/api/v1/documents/{store(xml).pk}/").json()["fields"]
    assert fields == {name: texts.split("+") for name, texts in pairs}


def test_every_shipped_profile_has_fields():
    assert [profile.name for profile in shipped_profiles() if not profile.fields] == []


def test_a_part_has_its_own_values_and_those_above_it_and_the_nearest_date():
    store(AID)
    letters, ledger = nodes_fields([node("Pension letters"), node("Pension ledger")], EVERYTHING)
    assert letters["subject"] == ["Pensions--Northport", "Shipping"]
    assert letters["container"] == ["Folder 12", "Box 3"]
    assert (letters["date"], ledger["date"]) == (["1901/1909"], ["1890/1930"])


def test_the_report_counts_the_dates_that_cannot_be_read(saved):
    source = saved(AID.replace("circa 1920s", "undated"))
    [result] = import_sources([source], ImportOptions()).files
    assert result.unread_dates == 2
    assert "(1), such as “Lady Day”" in result.warnings[0]


def test_what_a_grant_hides_gives_no_value():
    aid = store(AID, private=True)
    grant(aid.collection, subtrees=[node("Pension letters")])
    visitor = Access.for_user(AnonymousUser())
    assert document_fields(aid, visitor) == {}
    own = {"date": ["1901/1909"], "subject": ["Pensions--Northport"], "container": ["Folder 12"]}
    assert nodes_fields([node("Pension letters")], visitor) == [own]
    assert [hit["fields"] for hit in find("", visitor)["results"]] == [own]
    assert not find("harbour pension", visitor, inherit=True)["count"]
    assert not find("pension", visitor, filter=["place:Northport"])["count"]


def test_a_value_with_a_restricted_piece_is_hidden_and_a_fallback_steps_in():
    bulk = '<unitdate type="bulk">1900</unitdate><unitdate audience="internal" normal'
    xml = AID.replace("<unitdate normal", bulk)
    aid = store(xml.replace("Shipping.", 'Shipping <emph audience="internal">of arms</emph>'))
    assert document_fields(aid, EVERYTHING)["date"] == ["1890/1930"]
    seen = document_fields(aid, Access.for_user(AnonymousUser()))
    assert seen["date"] == ["1900"] and "subject" not in seen


def all_own_fields(document):
    elements = list(document.nodes.exclude(element=None).order_by("lft").values_list("element"))
    found = fields_by_element(document, [key for (key,) in elements], EVERYTHING)
    return [found.get(key, {}) for (key,) in elements]


@pytest.mark.parametrize("seed", range(3))
def test_after_edits_the_fields_are_those_of_a_fresh_import(small_partitions, seed):
    chance, aid = random.Random(seed), store(AID)
    pieces = {
        "controlaccess": "<subject>Topic {}</subject>",
        "did": "<unitdate>18{}</unitdate>",
        "dsc": "<c><did><unittitle>New</unittitle><container>{}</container></did></c>",
    }
    for step in range(10, 22):
        tag = chance.choice([*pieces, "subject", "unitdate", "container"])
        hits = find("", unit=f"tag:{tag}", document=aid.pk)["results"]
        if not hits:
            continue
        element = chance.choice(hits)["element"]
        if tag in pieces:
            edit_document(aid, "append", element, pieces[tag].format(step))
        elif chance.random() < 0.5:
            edit_document(aid, "remove", element)
        else:
            edit_document(aid, "replace", element, f"<{tag}>17{step}</{tag}>")
    fresh = store(exported(aid), "fresh.xml")
    assert all_own_fields(aid) == all_own_fields(fresh) != all_own_fields(store(AID, "first.xml"))
    facets = [find("", document=one.pk, facets=True)["facets"] for one in (aid, fresh)]
    assert all(facets[0][name] == facets[1][name] for name in ("subject", "date", "container"))
    assert not FieldSet.objects.exclude(partition__in=Partition.objects.all()).exists()


def test_a_file_of_many_windows_has_the_same_fields(small_partitions, monkeypatch):
    whole = store(AID)
    monkeypatch.setattr("documents.outline.windows.STEP_BYTES", 64)
    assert all_own_fields(store(AID, "in-steps.xml")) == all_own_fields(whole)


LETTERS = {
    "format": 1,
    "name": "letters",
    "recognise": "self::letters",
    "rules": [{"elements": ["letter"], "label": ["{@n}"]}],
    "fields": [
        {"name": "creator", "select": "letter/@from"},
        {"name": "seal", "select": "letter/seals", "split": ";"},
    ],
}


def test_a_keepers_own_field_narrows_a_file_of_records():
    SavedProfile.objects.create(name="letters", definition=LETTERS)
    store(
        '<letters><letter n="Two" from="Bo"><seals>wax; lead</seals></letter>'
        '<letter n="One" from="Ada"><seals>Wax</seals></letter></letters>'
    )
    answer = find("", facets=True)
    assert [hit["title"] for hit in answer["results"]] == ["One", "Two"]
    seals = [(one["value"], one["count"]) for one in answer["facets"]["seal"]]
    assert seals == [("Wax", 2), ("lead", 1)]


@pytest.mark.parametrize(
    "rule",
    [
        {"name": "tag", "select": "a"},
        {"name": "a:b", "select": "a"},
        {"name": "a", "select": "string(a)"},
        {"name": "a", "select": "a[", "value": ["{.}"]},
        {"name": "a", "select": "a", "value": ["{concat(a, b)}"]},
        {"name": "a"},
        {"name": 1, "select": "a"},
        "creator",
    ],
)
def test_a_bad_rule_is_refused(rule):
    with pytest.raises(InputError):
        Profile.from_json(LETTERS | {"fields": [rule]}).check()
