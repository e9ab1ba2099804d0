import csv
import io
import random

import numpy as np
import pytest
from lxml import etree

from search.keywords.path_sets import resemblances
from search.keywords.scores import Scorer
from search.matching import slca
from tests import generated
from tests.support import concept, find, found_in, paragraphs, store, store_all

pytestmark = pytest.mark.django_db


def in_one_partition(*sets):
    return [(np.zeros(len(members), dtype=np.int32), np.array(sorted(members))) for members in sets]


def test_the_papers_worked_resemblance():
    assert resemblances(in_one_partition({1, 2, 3, 4}, {1, 2, 4, 5, 6}), 1).tolist() == [3 / 6]


def test_signatures_estimate_the_resemblance_of_large_sets():
    chance = random.Random(1)
    errors = []
    for _ in range(40):
        one, other = (set(chance.sample(range(600), chance.randint(60, 550))) for _ in range(2))
        exact = len(one & other) / len(one | other)
        errors.append(resemblances(in_one_partition(one, other), 1)[0] - exact)
    assert 0 < np.abs(errors).mean() < 0.08
    assert abs(np.mean(errors)) < 0.04


def test_closer_words_rank_higher():
    paragraphs("oak a b c d e f elm", "oak elm a b c d e f", "a b oak c elm d e f")
    assert found_in("oak elm") == [1, 2, 0]


def test_a_heading_counts_for_more_and_a_bibliography_for_less():
    store("<d><ref-list><title>oak</title></ref-list><p>oak</p><title>oak</title></d>")
    paths = [hit["path"] for hit in find("oak")["results"]]
    assert paths == ["/d[1]/title[1]", "/d[1]/p[1]", "/d[1]/ref-list[1]/title[1]"]


def test_a_score_decays_with_each_level():
    store_all({"0": "<d><x><y><p>oak</p></y></x></d>", "1": "<d><p>oak</p></d>"})
    assert found_in("oak", unit="document") == [1, 0]


def test_a_question_works_with_match_any():
    paragraphs("what is the use of it", "oaks grow slowly", "the oak")
    question = "What is the speed at which oaks grow?"
    assert found_in(question) == []
    assert found_in(question, match="any") == [1, 2]
    assert found_in("oak grow -slowly", match="any") == [2]


def test_explain_gives_the_parts_of_the_score():
    paragraphs("oak elm", "fir")
    [hit] = find("oak elm", explain=True)["results"]
    parts = [word["score"] for word in hit["explain"]["words"]] + [hit["explain"]["closeness"]]
    assert min(parts) > 0
    assert sum(parts) == pytest.approx(hit["score"], abs=1e-5)


def test_a_budget_evaluates_the_best_ranked_documents_with_unchanged_scores():
    apart = "<d><s><p>oak</p></s><s><p>elm</p></s></d>"
    store_all({"0": apart, "1": apart, "2": "<d><s><p>oak elm</p></s></d>", "3": "<d>oak</d>"})
    exact, cut = find("oak elm"), find("oak elm", budget=1)
    assert (exact["exact"], exact["count"]) == (True, 3)
    assert (cut["exact"], cut["documents"]) == (
        False,
        {"candidates": 3, "evaluated": 1, "with_hits": 1},
    )
    assert cut["results"] == exact["results"][:1]
    assert find("oak elm", budget=3) == exact


def test_facets_count_all_hits_and_each_value_narrows_to_its_count(small_partitions):
    chance = random.Random(2)
    for number in range(4):
        store(
            generated.text_of(generated.article(chance)),
            f"{number}.xml",
            collection="ab"[number % 2],
        )
    answer = find("oak", facets=True, limit=1)
    for name in ("collection", "level", "tag", "document"):
        values = answer["facets"][name]
        assert len(values) > 1
        assert sum(value["count"] for value in values) == answer["count"]
        for value in values:
            assert find("oak", **{name: value["value"]})["count"] == value["count"]


def test_grouping_gives_each_document_its_best_hit():
    store_all({"long": "<d>" + "<p>oak</p>" * 20 + "</d>", "short": "<d><p>an old oak</p></d>"})
    answer = find("oak", group="document", limit=2)
    assert answer["count"] == 2
    grouped = [(hit["document"]["name"], hit["document_hits"]) for hit in answer["results"]]
    assert grouped == [("long", 20), ("short", 1)]


def test_a_miss_suggests_a_spelling():
    paragraphs("zebrafish regeneration")
    assert find("zebrafsh Regenration")["suggestion"] == "zebrafish regeneration"
    assert find("xylophone")["suggestion"] is None


def test_a_level_with_a_dummy_answers_for_its_leaves():
    store("<level_a>r<level_b>a<level_c>oak</level_c></level_b><level_b>oak</level_b></level_a>")
    hits = find("oak", unit="level:1")["results"]
    assert {(hit["tag"], hit["level"]) for hit in hits} == {("level_b", 1), ("level_a", 1)}
    assert find("oak", levels="1")["count"] == 0
    assert find("oak", levels="2")["count"] == 2


def test_results_download_as_xml_and_csv(client):
    store('<d xmlns="urn:x"><p>=oak, "old"</p></d>')
    xml = etree.fromstring(client.get("/api/v1/search/?q=oak&format=xml").content)
    assert xml.findtext("hit/{urn:x}p") == '=oak, "old"'
    text = client.get("/api/v1/search/?q=oak&format=csv").content.decode("utf-8-sig")
    [row] = csv.DictReader(io.StringIO(text))
    assert (row["text"], row["path"]) == ('\'=oak, "old"', "/d[1]/p[1]")


def test_words_must_meet_inside_one_result_of_an_xpath():
    concept("oak", "quercus")
    store("<d><a><p>quercus</p><p>elm</p></a><b>oak elm</b><c><a>oak</a><a>elm</a></c></d>")
    assert [hit["path"] for hit in find("oak elm", xpath="//a")["results"]] == ["/d[1]/a[1]"]


@pytest.mark.parametrize("seed", range(3))
def test_pruned_and_exhaustive_ranking_give_the_same_page(seed, small_partitions, monkeypatch):
    chance = random.Random(seed)
    texts = [generated.text_of(generated.article(chance)) for _ in range(8)]
    store_all({f"{number}.xml": text for number, text in enumerate(texts + texts[:2])})
    concept("oak", "yew")
    scored, closeness = [], Scorer.closeness

    def counted(scorer, entries):
        scored.extend(len(hits.starts) for _searched, hits in entries)
        return closeness(scorer, entries)

    monkeypatch.setattr(Scorer, "closeness", counted)
    pruned = every = 0
    for _ in range(25):
        shape = chance.choice(["{}", "{} {}", "{} OR {}", '"{} {}" OR {}', "{} {} {}", "{} -{}"])
        query = shape.format(*chance.sample(generated.WORDS, 3))
        options = {"unit": chance.choice(["fragment", "smallest", "tag:sec", "level:1"])}
        options |= chance.choice([{}, {}, {"group": "document"}, {"inherit": False}])
        whole = find(query, explain=True, **options)
        every, scored[:] = every + sum(scored), []
        offset, limit = chance.choice([0, 0, 2]), chance.choice([1, 3])
        page = find(query, explain=True, offset=offset, limit=limit, **options)
        pruned, scored[:] = pruned + sum(scored), []
        assert page["count"] == whole["count"] < 1000
        assert page["results"] == whole["results"][offset : offset + limit], (query, options)
    assert pruned < 0.8 * every


@pytest.mark.parametrize("collections", ["a", "abc"])
def test_a_budget_looks_for_hits_only_in_the_likeliest_documents(collections, monkeypatch):
    for number in range(9):
        texts = ["oak", "elm", "fir ash yew"] + ["oak elm"] * (number in (4, 8))
        xml = f"<d><p>{'</p><p>'.join(texts)}</p></d>"
        store(xml, f"{number}.xml", collection=collections[number % len(collections)])
    exact, seen, climb = find("oak elm"), [], slca._holding_too

    def noted(anchors, *others):
        seen.extend(anchors)
        return climb(anchors, *others)

    monkeypatch.setattr(slca, "_holding_too", noted)
    assert find("oak elm", budget=2)["results"] == exact["results"][:2]
    assert len(seen) == 4
