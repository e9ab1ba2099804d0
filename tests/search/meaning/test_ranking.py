"""`rank=meaning`."""

import random

import numpy as np
import pytest

from documents.access.mask import PUBLIC, Rule
from documents.access.rules import Access
from tests.search.meaning.conftest import embed
from tests.support import find, found_in, paragraphs, store

AID = """<ead><archdesc level="collection"><did><unittitle>Harbour office papers</unittitle></did>
<dsc><c level="series"><did><unittitle>The lighthouse logs</unittitle>
<unitdate>1900</unitdate></did>
<c level="file"><did><unittitle>A lighthouse plan</unittitle><unitdate>1950</unitdate></did></c>
</c></dsc></archdesc></ead>"""
WORDS = [
    "oak",
    "elm",
    "ash",
    "fir",
    "yew",
    "box",
    "lime",
    "pine",
    "larch",
    "beech",
    "holly",
    "hazel",
]


def texts(query, **parameters):
    return {hit["snippet"] for hit in find(query, rank="meaning", **parameters)["results"]}


def test_it_joins_both_rankings_and_explains_them(model):
    paragraphs("The tide turned.", "Her nausea passed.", "His seasickness passed.")
    embed()
    assert found_in("seasickness") == [2]
    assert found_in("seasickness", rank="meaning") == [2, 1]
    assert found_in("seasickness -her", rank="meaning") == [2]
    assert found_in("seasickness", rank="meaning", offset=1) == [1]
    answer = find("seasickness", rank="meaning", explain=True, facets=True, sort="title")
    assert (answer["count"], answer["documents"]["with_hits"]) == (2, 2)
    for hit in answer["results"]:
        parts = hit["explain"]
        assert parts["meaning"] > 0
        assert hit["score"] == pytest.approx(
            parts["words"][0]["score"] + parts["meaning"], abs=1e-5
        )


def test_it_obeys_levels_filters_units_and_scope(model):
    aid, other = store(AID), store("<p>Some other lighthouse</p>", "other.xml")
    embed()
    logs, plan = "The lighthouse logs", "A lighthouse plan"
    assert texts("beacon", document=aid.pk) == {logs, plan}
    assert texts("beacon", document=other.pk) == {"Some other lighthouse"}
    assert texts("beacon", levels="file") == texts("beacon", **{"from": "1940"}) == {plan}
    assert texts("beacon", xpath="//c[@level='file']") == texts("beacon", level="file") == {plan}
    for unit, count in {"level:series": 1, "tag:did": 2, "document": 2, "smallest": 3}.items():
        assert find("beacon", rank="meaning", unit=unit)["count"] == count
    assert find("beacon", rank="meaning", group="document")["count"] == 2
    limited = Access({aid.collection_id: frozenset([Rule(down_to=frozenset(["series"]))])})
    assert texts("beacon", access=limited, document=aid.pk) == {logs}


def test_the_shortlist_keeps_the_nearest(model, monkeypatch):
    monkeypatch.setattr("search.keywords.reranking.meaning.SHORTLIST", 40)
    monkeypatch.setattr("search.keywords.reranking.meaning.NEAREST", 3)
    chance = random.Random(0)
    lines = [f"nausea {' '.join(chance.sample(WORDS, 5))} n{at}" for at in range(300)]
    store("<r>" + "".join(f"<p>{line}</p>" for line in lines) + "</r>")
    embed()
    query = "seasickness oak elm ash"
    cosines = np.array([model.encode(line) for line in lines]) @ model.encode(query)
    assert texts(query) == {lines[at] for at in np.argsort(-cosines)[:3]}


@pytest.mark.parametrize("seed", range(3))
def test_hidden_text_moves_no_score_and_makes_no_hit(model, small_partitions, seed):
    chance = random.Random(seed)

    def words():
        return " ".join(chance.choices(WORDS, k=chance.randint(3, 6)))

    def hidden(tag, inner="{}"):
        return f'[<{tag} audience="internal">{inner.format("nausea " + words())}</{tag}>]'

    parts = "".join(
        f'<c level="file"><did><unittitle>{words()}</unittitle></did><odd><p>{words()} '
        f"{hidden('persname')} {words()}</p>{hidden('p')}"
        f"<p>{hidden('persname')} {words()}</p></odd>"
        f"</c>{hidden('c', '<did><unittitle>{}</unittitle></did>')}"
        for _ in range(6)
    )
    xml = f'<ead><archdesc level="collection"><dsc>{parts}</dsc></archdesc></ead>'
    pieces = xml.replace("]", "[").split("[")
    whole = store("".join(pieces), collection="whole")
    bare = store("".join(pieces[::2]), collection="bare")
    embed()

    def hits(document, query, **parameters):
        answer = find(query, Access({document.collection_id: PUBLIC}), **parameters)
        return [(hit["snippet"], hit["score"]) for hit in answer["results"]]

    assert find("seasickness", rank="meaning")["count"]
    assert not hits(whole, "seasickness", rank="meaning")
    for unit in ("fragment", "level:file", "tag:odd"):
        for rank in ("words", "meaning"):
            asked = {"query": f"Is there {words()}?", "match": "any", "unit": unit, "rank": rank}
            assert hits(whole, **asked) == hits(bare, **asked) != []


def test_a_query_without_text_and_a_store_without_vectors_go_by_words(model):
    embed()
    store('<r><a n="1"/><a n="1"/><p>Her nausea passed.</p></r>')
    assert texts("nausea") == {"Her <mark>nausea</mark> passed."}
    embed()
    assert find("@n=1 @n=2 @m @k", rank="meaning", match="any")["count"] == 2
    assert find("nausea", rank="meaning", levels="9")["count"] == 0
