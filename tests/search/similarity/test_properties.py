"""Similarity against the plain formulas, and pruning against scoring everything."""

import random

import numpy as np
import pytest
from django.contrib.auth.models import AnonymousUser
from lxml import etree

from documents.access.rules import Access
from documents.models import OutlineNode
from search.similarity.measures import match_pairs, matching_bounds
from tests import generated
from tests.search.similarity.helpers import add_synonyms, ask
from tests.search.similarity.oracle import Oracle, matched_share
from tests.support import exported, grant, store_all

pytestmark = pytest.mark.django_db

WORDS = [
    "oak",
    "cloak",
    "oakum",
    "elm",
    "el",
    "fir",
    "ash",
    "yew",
    "birch",
    "천식",
    "기관지천식",
    "식",
]
SYNONYMS = [("oak", "elm"), ("elm", "fir"), ("fir", "ash"), ("ash", "yew"), ("note", "item")]
SETTINGS = [
    {},
    {},
    {"threshold": 0},
    {"threshold": 0.6, "tag_weight": 0.1, "value_weight": 0.9},
    {"ss_weight": 0, "ids_weight": 0.25, "lcs_weight": 0.75},
    {"tag_weight": 1, "value_weight": 0},
]


@pytest.fixture(autouse=True)
def small_steps(small_partitions, monkeypatch):
    monkeypatch.setattr(generated, "WORDS", WORDS)
    monkeypatch.setattr("search.similarity.ranking.FIRST_BATCH", 2)
    monkeypatch.setattr("search.similarity.structure.CELLS", 400)
    monkeypatch.setattr("search.similarity.measures.CELLS", 10)
    monkeypatch.setattr("search.similarity.structure.FEWEST_COLUMNS", 7)


def stored_articles(chance, count, **options):
    roots = {f"{number}.xml": generated.article(chance, 2) for number in range(count)}
    files = [(name, generated.text_of(root)) for name, root in roots.items()]
    stored = [store_all(dict(files[at : at + 2]), **options) for at in range(0, count, 2)]
    return roots, [document for some in stored for document in some]


def random_example(chance):
    add = chance.choice([generated.add_block, generated.add_block, generated.add_section])
    return generated.text_of(add(chance, etree.Element("holder"), chance.randint(0, 2)))


@pytest.mark.parametrize("seed", range(5))
def test_scores_equal_the_formulas(seed):
    chance = random.Random(seed)
    roots, _documents = stored_articles(chance, 6)
    # A replaced document leaves dead postings behind.
    roots["0.xml"] = generated.article(chance, 2)
    store_all({"0.xml": generated.text_of(roots["0.xml"])})
    synonyms = SYNONYMS if seed % 2 else []
    add_synonyms(*synonyms)
    with_structure = 0
    for _ in range(10):
        xml, settings = random_example(chance), chance.choice(SETTINGS)
        oracle, example = Oracle(synonyms, **settings), etree.fromstring(xml)
        wanted = {name: parts for name in roots if (parts := oracle.score(example, roots[name]))}
        answer = ask(xml=xml, **settings)
        assert answer["count"] == len(answer["results"]) == len(wanted)
        for hit in answer["results"]:
            found = [hit[part] for part in ("score", "ss", "ids", "lcs")]
            assert found == pytest.approx(wanted[hit["document"]["name"]], abs=2e-6), xml
            with_structure += hit["lcs"] > 0
    assert with_structure > 5


@pytest.mark.parametrize("seed", range(6))
def test_a_pruned_page_is_that_part_of_scoring_everything(seed):
    chance = random.Random(seed)
    _roots, documents = stored_articles(chance, 10, private=bool(seed % 3))
    add_synonyms(*SYNONYMS[: seed % 2 * 5], ("birch", "fir yew"))
    nodes = list(OutlineNode.objects.filter(level__gte=1))
    if seed % 3 == 1:
        grant(documents[0].collection, max_level=1)
    elif seed % 3:
        grant(documents[0].collection, subtrees=chance.sample(nodes, 8))
    access = Access.for_user(AnonymousUser())
    skipped = 0
    for _ in range(10):
        words = generated.words(chance)
        question = chance.choice(
            [{"q": words}, {"tag": "note", "value": words}, *[{"xml": random_example(chance)}] * 4]
        ) | chance.choice(SETTINGS)
        if chance.random() < 0.15:
            question["node"] = chance.choice(list(access.nodes())).pk
        everything = ask(access, prune=False, **question)
        ranked = [hit["score"] for hit in everything["results"]]
        assert ranked == sorted(ranked, reverse=True)
        for offset in (0, 2):
            page = ask(access, limit=2, offset=offset, **question)
            assert page["results"] == everything["results"][offset : offset + 2], question
            assert page["count"] == everything["count"]
            skipped += everything["documents"]["evaluated"] - page["documents"]["evaluated"]
    assert skipped


@pytest.mark.parametrize("seed", range(4))
def test_a_limited_reader_gets_the_answers_of_a_store_without_the_rest(seed):
    chance = random.Random(seed)
    _roots, documents = stored_articles(chance, 4, collection="closed", private=True)
    subtrees = (
        chance.sample(list(OutlineNode.objects.filter(level__gte=1)), 3) if seed % 2 else None
    )
    grant(documents[0].collection, max_level=4 if subtrees else 1, subtrees=subtrees)
    visitor = Access.for_user(AnonymousUser())
    seen = visitor.documents().order_by("pk")
    store_all({one.name: exported(one, visitor) for one in seen}, collection="copy")
    visitor = Access.for_user(AnonymousUser())

    def answers(xml, collection):
        fields = ("path", "score", "ss", "ids", "lcs", "snippet")
        hits = ask(visitor, xml=xml, collection=collection)["results"]
        return [[hit[field] for field in fields] for hit in hits]

    for xml in [random_example(chance) for _ in range(8)]:
        assert answers(xml, "closed") == answers(xml, "copy"), xml


def test_every_document_is_most_similar_to_itself():
    roots, documents = stored_articles(random.Random(0), 6)
    add_synonyms(*SYNONYMS)
    for document in documents:
        for question in ({"like": document.pk}, {"xml": generated.text_of(roots[document.name])}):
            best = ask(limit=1, **question)["results"][0]
            assert best["document"]["id"] == document.pk
            assert [best[part] for part in ("score", "ss", "ids", "lcs")] == [1, 1, 1, 1]


def test_matching_is_best_pair_first_and_within_its_bound():
    chance = np.random.default_rng(0)
    for _ in range(200):
        table = chance.integers(0, 5, chance.integers(1, 6, 2), dtype=np.int32)
        kinds = chance.permutation([*range(len(table)), *chance.integers(0, len(table), 2)])
        total = sum(pair.score for pair in match_pairs(table, kinds))
        columns = range(table.shape[1])
        share = matched_share(kinds, columns, table.item)
        assert total == pytest.approx(share * max(len(kinds), len(columns)))
        assert total <= matching_bounds(table, np.bincount(kinds), np.array([0]))[0]


@pytest.mark.parametrize("seed", range(3))
def test_estimates_find_the_best_of_many_like_documents_and_say_that_they_are_no_proof(
    seed, monkeypatch
):
    monkeypatch.setattr("search.similarity.ranking.PAIRS_PER_SECOND", 0)
    chance, words = random.Random(seed), [f"w{number:03}" for number in range(60)]

    def record():
        entries = (
            f"<entry><name>{chance.choice(words)}</name>"
            f"<about>{' '.join(chance.sample(words, 2))}</about></entry>"
            for _ in range(chance.randint(17, 20))
        )
        return f"<record><list>{''.join(entries)}</list></record>"

    store_all({f"{number}.xml": record() for number in range(40)})
    example = record()
    estimated, every = ask(xml=example, limit=3), ask(xml=example, limit=3, prune=False)
    assert estimated["results"] == every["results"] and every["exact"]
    assert estimated["documents"]["evaluated"] < 25
    assert not estimated["exact"] and "estimate" in estimated["warnings"][0]
