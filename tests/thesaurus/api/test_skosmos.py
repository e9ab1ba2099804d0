"""Skosmos's REST API, with its real client. The thesaurus is made up."""

from functools import partialmethod

import pytest
from pyoxigraph import RdfFormat, parse
from rdflib import Graph
from skosmos_client import SkosmosClient

from tests.support import node, store
from thesaurus.curation.nodes import add_node_synonyms
from thesaurus.exchange.importer import import_thesaurus
from thesaurus.models import Concept

EX = "http://example.org/"
CRAFT = """@prefix s: <http://www.w3.org/2004/02/skos/core#> . @prefix : <http://example.org/> .
:boat a s:Concept; s:prefLabel "Boats"@en, "Boote"@de; s:altLabel "Vessels"@en; s:notation "B1" .
:canoe a s:Concept; s:prefLabel "Canoes"@en; s:broader :boat; s:related :oar .
:kayak a s:Concept; s:prefLabel "Kayaks"@en; s:altLabel "Sea canoes"@en; s:broader :canoe .
:oar a s:Concept; s:prefLabel "Oars"@en; s:hiddenLabel "Canoes"@en .
:small a s:Collection; s:prefLabel "Small craft"@en; s:member :kayak ."""


@pytest.fixture
def craft(db, tmp_path):
    (tmp_path / "craft.ttl").write_text(CRAFT)
    import_thesaurus(tmp_path / "craft.ttl", name="craft")


def labels(results):
    return [result["prefLabel"] for result in results]


def test_the_real_client(live_server, craft, monkeypatch):
    monkeypatch.setenv("no_proxy", "localhost")
    skosmos = SkosmosClient(f"{live_server.url}/skosmos/rest/v1/")
    assert [one["id"] for one in skosmos.vocabularies("en")] == ["craft"]
    assert skosmos.get_vocabulary("craft")["languages"] == ["en", "de"]
    assert skosmos.types("en", "craft")[0]["uri"].endswith("#Concept")
    [found] = skosmos.search("vess*", lang="en", vocabs="craft")
    assert (found["uri"], found["prefLabel"], found["altLabel"]) == (
        f"{EX}boat",
        "Boats",
        "Vessels",
    )
    assert labels(skosmos.search("*canoes")) == ["Canoes", "Oars", "Kayaks"]
    assert labels(skosmos.search("*canoes", parent=f"{EX}canoe")) == ["Kayaks"]
    assert labels(skosmos.search("*a*", group=f"{EX}small", unique=True)) == ["Kayaks"]
    assert labels(skosmos.search("boo*", lang="de")) == ["Boote"]
    assert skosmos.search("boo*", lang="en") == skosmos.search("boat") == []
    assert labels(skosmos.lookup("craft", "canoes")) == ["Canoes"]
    tops = skosmos.top_concepts("craft", "de")
    assert [(top["label"], top["hasChildren"]) for top in tops] == [
        ("Boote", True),
        ("Oars", False),
    ]
    assert labels(skosmos.groups("craft")) == ["Small craft"]
    # The client asks for RDF/XML, and counts on rdflib's default of before version 6 to read it.
    monkeypatch.setattr(Graph, "parse", partialmethod(Graph.parse, format="xml"))
    assert len(skosmos.data(f"{EX}canoe", "craft")) > 3
    canoe = skosmos.get_concept("craft", f"{EX}canoe")
    assert canoe.label("en") == "Canoes"
    assert canoe.broader("de") == [{"uri": f"{EX}boat", "prefLabel": "Boote", "notation": "B1"}]
    assert (labels(canoe.narrower()), labels(canoe.related())) == (["Kayaks"], ["Oars"])
    above = list(skosmos.get_concept("craft", f"{EX}kayak").broaderTransitive().values())
    assert labels(above) == ["Kayaks", "Canoes", "Boats"] and above[1]["broader"] == [f"{EX}boat"]
    boat = skosmos.get_concept("craft", f"{EX}boat")
    assert labels(boat.narrowerTransitive(limit=2).values()) == ["Boats", "Canoes"]
    with pytest.raises(ValueError):
        skosmos.lookup("craft", "airships")


def test_pages_on_other_sites_may_ask(client, craft):
    for address in ("vocabularies", "craft/data", "nothing/", "search"):
        response = client.get(f"/skosmos/rest/v1/{address}")
        assert response["Access-Control-Allow-Origin"] == "*" and response.status_code < 500


def test_a_concepts_page_answers_in_the_syntax_that_is_accepted(client, craft):
    address, graphs = Concept.objects.get(label="Canoes").get_absolute_url(), []
    for media_type in ("text/turtle", "application/rdf+xml", "application/ld+json"):
        response = client.get(address, headers={"Accept": f"{media_type}, text/html;q=0.5"})
        assert response["Content-Type"].startswith(media_type)
        graphs.append(set(parse(response.content, RdfFormat.from_media_type(media_type))))
    assert graphs[0] == graphs[1] == graphs[2] and len(graphs[0]) > 3
    page = client.get(address, headers={"Accept": "*/*"})
    assert page["Content-Type"].startswith("text/html") and "Accept," in page["Vary"] + ","


def test_a_concept_of_a_hidden_node_is_in_no_answer(client, db):
    for name, title in (("open", "Zander"), ("closed", "Zanzibar")):
        xml = f"<article><body><sec><title>{title}</title></sec></body></article>"
        store(xml, collection=name, private=name == "closed")
        add_node_synonyms(node(title), [f"{title} too"])
    shown, hidden = Concept.objects.order_by("pk")
    hidden.outgoing.create(kind="broader", target=shown)
    base = f"/skosmos/rest/v1/{shown.thesaurus.name}"
    asked = {"query": "zan*", "label": "zanzibar"}
    for route in ("search", "topConcepts", "data", "narrowerTransitive", "children", "label"):
        for uri in ("", shown.uri, hidden.uri):
            assert "Zanzibar" not in client.get(f"{base}/{route}", asked | {"uri": uri}).text
    assert "Zander" in client.get(f"{base}/search", asked).text
    assert client.get(f"{base}/lookup", asked).status_code == 404
