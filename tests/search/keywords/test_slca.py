"""Keyword search against a brute-force reading of the same documents."""

import random
import re

import pytest
from django.contrib.auth.models import AnonymousUser
from lxml import etree

from documents.access.rules import Access
from documents.models import OutlineNode
from tests import generated
from tests.support import exported, find, grant, store, store_all

pytestmark = pytest.mark.django_db


def is_aside(element):
    parent = element.getparent()
    return element.tag == "note" and (
        parent.tag == "p" or "".join(parent.xpath("text()")).strip() or is_aside(parent)
    )


def tokens(element, asides):
    """Each word with the element that holds it, and None at each block boundary."""
    is_block = element.tag not in generated.INLINE
    found = [None] if is_block else []
    found += [(word, element) for word in re.findall(r"\w+", element.text or "")]
    for child in element:
        if isinstance(child.tag, str):
            inner = tokens(child, asides)
            (asides if is_aside(child) else found).extend(inner)
        found += [(word, element) for word in re.findall(r"\w+", child.tail or "")]
    return [*found, None] if is_block else found


def lineage(element):
    return [element, *element.iterancestors()]


def level_of(element):
    return sum(above.tag == "sec" for above in lineage(element))


def holders(root, words, tag=None, levels=None):
    """The elements that hold a whole occurrence of the phrase."""
    asides, found = [], set()
    stream = tokens(root, asides) + asides
    for start in range(len(stream)):
        run = stream[start : start + len(words)]
        if all(run) and [word for word, _owner in run] == words:
            common = [up for up in lineage(run[0][1]) if up in lineage(run[-1][1])]
            if tag is None or any(above.tag == tag for above in common):
                found.update(common if levels is None or level_of(common[0]) in levels else [])
    return found


def random_query(chance, depth=2):
    """Its text, and a function from a root and the allowed levels to the satisfying elements."""
    kind = chance.choice(["word", "word", "phrase", "tag", "attribute", "prefix"])
    if depth and chance.random() < 0.6:
        kind = chance.choice(["and", "or", "not"])
    word, other = chance.choices(generated.WORDS, k=2)
    if kind in ("and", "or", "not"):
        (one, first), (two, second) = (random_query(chance, depth - 1) for _ in range(2))
        text = {"and": f"({one} {two})", "or": f"({one} OR {two})", "not": f"({one} -{two})"}[kind]
        combine = {"and": set.intersection, "or": set.union, "not": set.difference}[kind]
        return text, lambda *given: combine(first(*given), second(*given))
    if kind == "attribute":
        return f"@kind={word}", lambda root, levels: {
            above
            for element in root.iterfind(f".//*[@kind='{word}']")
            if levels is None or level_of(element) in levels
            for above in lineage(element)
        }
    text = {
        "word": word,
        "phrase": f'"{word} {other}"',
        "tag": f"note:{word}",
        "prefix": word[:2] + "*",
    }
    words = [word, other] if kind == "phrase" else [word]
    return text[kind], lambda root, levels: holders(
        root, words, "note" if kind == "tag" else None, levels
    )


def expected(root, satisfying, unit):
    if unit == "document":
        return {root} & satisfying
    if unit == "level:1":
        return {one for one in satisfying if one.tag == "sec" and level_of(one) == 1}
    smallest = {one for one in satisfying if not satisfying & set(one.iterdescendants())}
    fits = {
        "smallest": lambda element: True,
        "fragment": lambda element: element.tag not in generated.INLINE,
        "tag:sec": lambda element: element.tag == "sec",
    }[unit]
    return {next(filter(fits, lineage(one)), None) for one in smallest} & satisfying


def stored_articles(chance, count, **options):
    roots = {f"{number}.xml": generated.article(chance) for number in range(count)}
    names = list(roots)
    for some in (names[:2], names[2:3], names[3:]):
        store_all({name: generated.text_of(roots[name]) for name in some}, **options)
    return roots


@pytest.mark.parametrize("seed", range(8))
def test_hits_equal_brute_force(small_partitions, seed):
    chance = random.Random(seed)
    roots = stored_articles(chance, 5)
    total = 0
    for _ in range(30):
        query, satisfying = random_query(chance)
        unit = chance.choice(["smallest", "smallest", "fragment", "tag:sec", "level:1", "document"])
        levels_text, levels = chance.choice([("all", None), ("all", None), ("1-2", {1, 2})])
        answer = find(query, unit=unit, levels=levels_text)
        hits = [roots[hit["document"]["name"]].xpath(hit["path"])[0] for hit in answer["results"]]
        wanted = [
            one for root in roots.values() for one in expected(root, satisfying(root, levels), unit)
        ]
        assert set(hits) == set(wanted), (query, unit, levels)
        assert answer["count"] == len(wanted)
        total += len(wanted)
    assert total > 50


@pytest.mark.parametrize("seed", range(4))
def test_a_page_is_that_part_of_the_exhaustive_ranking(small_partitions, seed):
    chance = random.Random(seed)
    stored_articles(chance, 12)
    skipped = 0
    for _ in range(20):
        query = " ".join(chance.sample(generated.WORDS, chance.randint(1, 4)))
        options = {
            "match": chance.choice(["all", "any"]),
            "unit": chance.choice(["fragment", "tag:sec"]),
        }
        everything = find(query, **options)["results"]
        assert [hit["score"] for hit in everything] == sorted(
            (hit["score"] for hit in everything), reverse=True
        )
        for offset in (0, 3):
            page = find(query, limit=3, offset=offset, **options)
            assert page["results"] == everything[offset : offset + 3]
            skipped += page["documents"]["with_hits"] - page["documents"]["evaluated"]
    assert skipped


@pytest.mark.parametrize("seed", range(6))
def test_a_limited_reader_gets_the_answers_of_a_store_without_the_rest(small_partitions, seed):
    chance = random.Random(seed)
    root = generated.article(chance, sections=6)
    document = store(generated.text_of(root), collection="closed", private=True)
    nodes = list(OutlineNode.objects.filter(level__gte=1))
    subtrees = chance.sample(nodes, min(len(nodes), 2)) if seed % 2 else None
    grant(document.collection, max_level=4 if subtrees else 1, subtrees=subtrees)
    visitor = Access.for_user(AnonymousUser())
    visible = exported(document, visitor)
    assert len(visible) < len(exported(document))
    store(visible, collection="copy")

    def answers(query, collection):
        hits = find(query, visitor, collection=collection, limit=5)
        fields = ("path", "level", "score", "snippet")
        return hits["count"], [[hit[field] for field in fields] for hit in hits["results"]]

    visitor = Access.for_user(AnonymousUser())
    for query in [*generated.WORDS, *(random_query(chance)[0] for _ in range(15))]:
        assert answers(query, "closed") == answers(query, "copy"), query


@pytest.mark.parametrize("seed", range(3))
def test_a_snippet_marks_the_words_and_nothing_else(small_partitions, seed):
    chance = random.Random(seed)
    stored_articles(chance, 4)
    for _ in range(10):
        words = chance.sample(generated.WORDS, 2)
        for hit in find(" ".join(words), unit=chance.choice(["fragment", "document"]))["results"]:
            snippet = etree.fromstring(f"<s>{hit['snippet']}</s>")
            assert {mark.text for mark in snippet} == set(words)
