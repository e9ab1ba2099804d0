import pytest
from lxml import etree, html

from documents.models import OutlineNode
from documents.outline.dummies import rename_dummy
from search.lookup.scopes import SCOPES
from tests.documents.outline.test_outline import WORKED_TREE
from tests.support import concept, node, store
from thesaurus.curation.nodes import add_node_synonyms

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def worked_tree(db):
    store(WORKED_TREE)
    add_node_synonyms(node("내과"), ["internal medicine", "medicine"])


@pytest.fixture
def look_up(client):
    return lambda term, **parameters: client.get("/api/v1/lookup/", {"term": term, **parameters})


def labels(response):
    return [
        ("·" if one["ei"]["dummy_id"] == 1 else "") + one["label"]
        for one in response.json()["results"]
    ]


@pytest.mark.parametrize(
    ("term", "parameters", "expected"),
    [
        ("Internal Medicine", {}, ["내과"]),
        ("천식은", {}, ["천식"]),
        ("치질", {"scope": "parent"}, ["외과"]),
        ("인체", {"scope": "parent"}, []),
        ("외과", {"scope": "children"}, ["치질", "타박상"]),
        ("internal medicine", {"scope": "children"}, ["호흡기질환", "소화기질환"]),
        ("흉막염", {"scope": "siblings"}, ["기관지염", "천식"]),
        ("외과", {"scope": "subtree"}, ["외과", "·외과", "·외과", "치질", "타박상"]),
        ("내과", {"scope": "leaves"}, ["기관지염", "흉막염", "천식", "위하수증"]),
        ("내과", {"scope": "level", "level": 3}, ["·호흡기질환", "위장", "·외과"]),
        ("천식", {"scope": "level", "level": 3, "within": "subtree"}, ["·호흡기질환", "위장"]),
        ("외과", {"scope": "level"}, ["내과", "외과"]),
        ("치질", {"scope": "document", "limit": 2, "offset": 1}, ["내과", "호흡기질환"]),
    ],
)
def test_each_scope(look_up, term, parameters, expected):
    assert labels(look_up(term, **parameters)) == expected


def test_synonyms_are_chained_si_records(look_up):
    assert look_up("medicine", scope="synonyms").json()["results"] == [
        {"n": "내과", "id": 2, "use": None, "uf": "internal medicine"},
        {"n": "internal medicine", "id": 2, "use": "내과", "uf": "medicine"},
        {"n": "medicine", "id": 2, "use": "내과", "uf": None},
    ]


@pytest.mark.parametrize("scope", SCOPES)
def test_xml_and_html_show_what_json_does(look_up, client, scope):
    names = [one.get("label") or one["n"] for one in look_up("내과", scope=scope).json()["results"]]
    assert names
    xml = etree.fromstring(look_up("내과", scope=scope, format="xml").content)
    assert [element.text for element in xml.iterdescendants()] == names
    for response in (
        look_up("내과", scope=scope, format="html"),
        client.get("/lookup/", {"term": "내과", "scope": scope}),
    ):
        [rendered] = html.fromstring(response.text).find_class("lookup")
        assert all(name in rendered.text_content() for name in names)


def test_a_node_of_prose_comes_with_its_own_xml(look_up):
    store(
        "<article><front/><body><sec><title>Oaks</title><p>Old.</p></sec></body></article>", "a.xml"
    )
    xml = etree.fromstring(look_up("oaks", format="xml").content)
    assert xml.findtext("source/sec/p") == "Old."


def test_either_half_of_a_label_its_code_and_a_thesaurus_term_find_it(look_up):
    store('<level_a>all<level_b code="J45">bruise(멍)</level_b></level_a>', "other.xml")
    concept("contusion", "bruise")
    for term in ("bruise", "멍", "bruise(멍)", "j45", "contusions"):
        assert labels(look_up(term)) == ["bruise(멍)"]


def test_an_ambiguous_term_gives_each_match_with_its_path(look_up):
    store("<level_a>병<level_b>천식</level_b></level_a>", "other.xml")
    answer = look_up("천식", scope="parent").json()
    assert [match["path"] for match in answer["matches"]] == [
        ["인체", "내과", "호흡기질환", "천식"],
        ["병", "천식"],
    ]
    assert [one["label"] for one in answer["results"]] == ["호흡기질환", "병"]


def test_a_named_dummy_is_found_and_has_children(look_up):
    dummy = OutlineNode.objects.get(dummy_id=1, level=2)
    rename_dummy(dummy, "외상")
    add_node_synonyms(dummy, ["trauma"])
    assert (
        labels(look_up("외상", scope="children"))
        == labels(look_up("trauma", scope="leaves"))
        == ["치질", "타박상"]
    )


def test_a_miss_suggests_near_terms(look_up):
    assert look_up("천싴").json()["suggestions"] == ["천식"]
    assert look_up("internal medicne").json()["suggestions"] == ["internal medicine"]


def test_autocomplete_offers_names_and_synonyms(client):
    def offered(prefix):
        return [
            one["label"]
            for one in client.get("/api/v1/lookup/suggest/", {"q": prefix}).json()["results"]
        ]

    assert offered("위") == ["위장", "위하수증"]
    assert offered("inter") == ["internal medicine → 내과"]
