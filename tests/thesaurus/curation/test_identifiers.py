"""Notations, mappings, collections, languages and replacements, through routes and pages."""

import json

import pytest

from documents.classifications.importer import import_classification
from documents.models import Document
from tests.support import store_all
from tests.thesaurus.formats.conftest import load, write  # noqa: F401
from tests.thesaurus.formats.helpers import PREFIXES, exported
from tests.thesaurus.formats.test_other_formats import descriptor
from thesaurus.curation.thesauri import derive_thesaurus
from thesaurus.curation.undo import undo
from thesaurus.models import Change, Concept, Identifier, Proposal, Thesaurus
from thesaurus.review.keys import refresh_keys

CRAFT = (
    PREFIXES
    + """
:boat skos:prefLabel "Boats"@en, "Wasserfahrzeuge"@de.
:ferry skos:prefLabel "Ferries"@en, "Fähren"@de; skos:broader :boat; skos:notation "387.6"^^:code;
  skos:exactMatch <http://example.net/ferryboats>; skos:closeMatch <javascript:alert(1)>.
:raft skos:prefLabel "Rafts"@en; skos:broader :boat.
:old skos:prefLabel "Packets"@en; dct:isReplacedBy :ferry, :raft.
:big a skos:Collection; skos:prefLabel "Large craft"@en, "Schiffe"@de; skos:member :ferry.
:row a skos:OrderedCollection; skos:prefLabel "In a row"; skos:memberList (:raft :ferry).
"""
)


@pytest.fixture
def craft(load):  # noqa: F811
    return load(CRAFT).thesaurus


def labels(client, **query):
    return [each["label"] for each in client.get("/api/v1/concepts/", query).json()["results"]]


def hits(client, query, **more):
    results = client.get("/api/v1/search/", {"q": query, **more}).json()["results"]
    return sorted({hit["document"]["name"] for hit in results})


def test_they_are_shown_and_found(client, craft):
    assert (
        labels(client, q="387") == labels(client, q="http://example.net/ferryboats") == ["Ferries"]
    )
    assert labels(client, group="http://example.org/row") == ["Ferries", "Rafts"]
    groups = client.get(f"/api/v1/thesauri/{craft.pk}/groups/", {"q": "large", "language": "de"})
    assert groups.json()["results"] == [
        {"uri": "http://example.org/big", "label": "Schiffe", "count": 1}
    ]
    page = client.get(Concept.objects.get(label="Ferries").get_absolute_url()).text
    assert all(
        it in page for it in ("387.6", 'href="http://example.net/ferryboats"', "Large craft")
    )
    assert 'href="javascript' not in page
    listed = client.get(craft.get_absolute_url(), {"group": "http://example.org/big"}).text
    assert "Large craft: 1 concept" in listed


def test_an_older_store_gains_them(client, craft):
    whole = sorted(Identifier.objects.values_list("concept", "kind", "value"))
    member = "<http://www.w3.org/2004/02/skos/core#member>"
    for concept in Concept.objects.all():
        concept.statements = [each for each in concept.statements if each[1] != member]
        concept.save()
    ferry = "http://example.org/ferry"
    craft.statements.append(["<http://example.org/big>", member, f"<{ferry}>", ["concept", ferry]])
    craft.save()
    Identifier.objects.all().delete()
    for _twice in range(2):
        refresh_keys()
        assert sorted(Identifier.objects.values_list("concept", "kind", "value")) == whole


def test_they_are_edited_exported_and_outlast_an_edition(admin_client, craft, load):  # noqa: F811
    route = f"/api/v1/concepts/{Concept.objects.get(label='Ferries').pk}/"
    mappings = [{"kind": "broadMatch", "uri": "http://example.net/ships"}]
    edit = {"notations": ["387.6", "F1"], "mappings": mappings, "groups": ["Working craft"]}
    assert admin_client.patch(route, edit, "application/json").status_code == 200
    edition = load(CRAFT.replace('"Ferries"', '"Ferryboats"')).change
    now = admin_client.get(route).json()
    assert (now["notations"], now["mappings"]) == (["387.6", "F1"], mappings)
    assert [group["label"] for group in now["groups"]] == ["Working craft"]
    turtle = exported(craft, "turtle").decode()
    assert '"387.6"^^' in turtle and "Working craft" in turtle and "ferryboats>" not in turtle
    undo(None, edition)
    undo(None, Change.objects.get(action="edit"))
    assert labels(admin_client, q="F1") == []


def test_a_language_is_taken_with_a_fallback(client, craft):
    assert labels(client, language="de-AT") == ["Wasserfahrzeuge", "Fähren", "Rafts", "Packets"]
    ferry = Concept.objects.get(label="Ferries")
    page = client.get(ferry.get_absolute_url(), {"language": "de"}).text
    assert '<h1 class="grow">Fähren</h1>' in page and '?language=de">Wasserfahrzeuge' in page
    typed = client.get("/api/v1/terms/suggest/", {"q": "f", "language": "de"}).json()["results"]
    assert [each["label"] for each in typed] == ["Fähren", "Ferries → Fähren"]
    queries = json.dumps({"a": {"query": "ferries", "lang": "de"}, "b": {"query": "rafts"}})
    answer = client.post(f"/api/v1/thesauri/{craft.pk}/reconcile?language=de", {"queries": queries})
    assert [each["result"][0]["name"] for each in answer.json().values()] == ["Fähren", "Rafts"]


def test_every_replacement_is_shown_and_searched(client, craft):
    store_all({"a.xml": "<p>Ferries</p>", "b.xml": "<p>Rafts</p>"})
    [old] = client.get("/api/v1/concepts/", {"q": "packets"}).json()["results"]
    assert [each["label"] for each in old["replacements"]] == ["Ferries", "Rafts"]
    assert hits(client, "packets") == ["a.xml", "b.xml"]


def test_narrower_follows_tree_numbers(client, load):  # noqa: F811
    places = {"Face": "A1", "Senses": "A9", "Eye": "A1.5</TreeNumber><TreeNumber>A9.3"}
    places |= {"Brow": "A1.5.1", "Retina": "A9.3.2"}
    load(f"<Set>{''.join(descriptor(name, name, at) for name, at in places.items())}</Set>")
    store_all({f"{name}.xml": f"<p>{name}</p>" for name in places})
    assert hits(client, "face", expand="narrower") == ["Brow.xml", "Eye.xml", "Face.xml"]
    assert hits(client, "eye", expand="narrower") == ["Brow.xml", "Eye.xml", "Retina.xml"]


def test_a_term_that_swamps_its_concept_is_flagged(client, load):  # noqa: F811
    thesaurus = load("dinghy, water\nriver, stream").thesaurus
    texts = ["dinghy", "stream", *["water river"] * 25]
    store_all({f"{number}.xml": f"<p>{text}</p>" for number, text in enumerate(texts)})
    [flagged] = client.get(f"/api/v1/thesauri/{thesaurus.pk}/swamping/").json()["results"]
    assert [flagged[name] for name in ("text", "without", "hits")] == ["water", 1, 26]
    effect = client.get("/api/v1/terms/effect/", {"q": "brook", "synonym": "stream"}).json()
    assert (effect["before"], effect["after"]) == (0, 26)


def test_a_concept_follows_its_classification(db, write):  # noqa: F811
    def load_classification(label):
        import_classification(write(f"code,name\n1,Boats\n1.1,{label}\n1.2,Rafts", "craft.csv"))

    load_classification("Canoes")
    derive_thesaurus(None, Document.objects.get(), "craft")
    concept = Concept.objects.get(label="Canoes")
    for new, old in ("Paddlers", "Canoes"), ("Canoes", "Paddlers"):
        load_classification(new)
        concept.refresh_from_db()
        assert concept.label == new
        assert dict(concept.terms.values_list("text", "kind")) == {new: "preferred", old: "hidden"}


def test_many_proposals_are_decided_at_once(admin_client, craft):
    keys = [Proposal.objects.create(kind="missed", key=it, text=it).pk for it in ("aa", "bb", "cc")]
    raft = Concept.objects.get(label="Rafts")
    chosen = {"selected": keys[:2], "accept": "", f"concept-{keys[0]}": raft.pk}
    page = admin_client.post("/admin/thesaurus/proposal/decide/", chosen, follow=True).text
    assert "Added “aa” to “Rafts”." in page and "Try the search" in page
    both = {"accept": keys[:1], "reject": keys[2:]}
    assert (
        admin_client.post("/api/v1/proposals/decide/", both, "application/json").status_code == 400
    )
    assert list(Proposal.objects.order_by("pk").values_list("state", flat=True)) == [
        "accepted"
    ] * 2 + ["open"]


def test_the_admin_shows_an_edition_before_it_stores_it(admin_client, craft, write):  # noqa: F811
    def send(**button):
        with write(CRAFT.replace("Rafts", "Floats")).open("rb") as file:
            form = {"file": file, "name": "sample", **button}
            return admin_client.post("/admin/thesaurus/thesaurus/import/", form)

    assert "<del>Rafts</del> → <ins>Floats</ins>" in send(preview="").text
    assert b"Floats,changed,preferred,en,Rafts,Floats" in send(download="").getvalue()
    assert Thesaurus.objects.get().changes.count() == 1
    send()
    listed = admin_client.get(f"/api/v1/changes/{Change.objects.first().pk}/differences/").json()
    assert [each["label"] for each in listed["changes"]] == ["Floats"]
