"""The compiled excerpts are those that the plain code writes. The texts are made up."""

import random
import re

import pytest
from django.contrib.auth.models import AnonymousUser

from documents.access.rules import Access
from search.results import snippets as writer
from search.xpath.parameters import XPathParameters
from search.xpath.service import query_structure
from tests.support import find, grant, paragraphs, snippets, store_all

pytestmark = pytest.mark.django_db

WORDS = ["oak", "elm", "fir", "Ölbaum", "дуб", "e\u0301rable", "𐌰𐌹𐌺", "R&amp;D", "1&lt;2", "x_y"]
RARE = ["참나무", "a&#13;b", "<!-- oak -->", "<?elm oak?>"]
GAPS = [" ", " ", " ", ", ", " — ", "\n  ", " &gt; ", "”, “", "-"]
TAGS = ["italic", "sup", "xref", "fn", "bold"]


def text(chance, count):
    parts = []
    for _ in range(count):
        word = chance.choice(RARE if chance.random() < 0.002 else WORDS + ["ash", "yew"] * 9)
        if chance.random() < 0.12:
            tag = chance.choice(TAGS)
            word = f'<{tag} id="é&gt;">{word}</{tag}>{chance.choice(["", "", "s"])}'
        parts += [word, chance.choice(GAPS)]
    return chance.choice(["", "(", " "]) + "".join(parts[: len(parts) - chance.randint(0, 1)])


def article(chance, depth=0):
    blocks = (f"<p>{text(chance, chance.choice([1, 3, 20, 90]))}</p>" for _ in range(3))
    inner = f"<title>{text(chance, 2)}</title>{''.join(blocks)}"
    inner += article(chance, depth + 1) if depth < 2 else ""
    if depth:
        return f"<sec>{inner}</sec>"
    rare = f"<p>oak {chance.choice(RARE)} elm</p>"
    return f"<article><body><sec>{rare}{inner}</sec></body></article>"


@pytest.mark.parametrize("seed", range(3))
def test_compiled_and_plain_excerpts_are_the_same(seed, small_partitions, monkeypatch):
    chance = random.Random(seed)
    stored = store_all({f"{number}.xml": article(chance) for number in range(4)}, private=True)
    grant(stored[0].collection, max_level=2)
    queries = ["oak", "elm fir", '"ash yew"', '"R D" OR дуб', "ölbaum 𐌰𐌹𐌺 erable", "oak NEAR/4 ash"]

    def answers():
        found = []
        for access in (Access.everything(), Access.for_user(AnonymousUser())):
            for unit in ("fragment", "smallest", "tag:sec"):
                found += [find(query, access, unit=unit, limit=30) for query in queries]
            found.append(query_structure(XPathParameters.read({"q": "//*", "limit": 150}), access))
        return [hit for answer in found for hit in answer["results"]]

    outcomes, compiled = [], writer.plain_excerpt

    def noted(*arguments):
        outcomes.append(compiled(*arguments))
        return outcomes[-1]

    monkeypatch.setattr(writer, "plain_excerpt", noted)
    quick = answers()
    monkeypatch.setattr(writer, "plain_excerpt", lambda *_arguments: None)
    assert quick == answers()
    assert 0 < outcomes.count(None) < len(outcomes) / 3


@pytest.mark.parametrize("seed", range(3))
def test_a_long_text_shows_three_places_that_cover_the_query(seed):
    chance = random.Random(seed)
    places = ["oak"] * 6 + ["elm"] * 3 + ["fir"]
    chance.shuffle(places)
    paragraphs((" ash" * 40 + " ").join(places))
    [snippet] = snippets("oak elm fir")
    assert sorted(re.findall("<mark>(.*?)</mark>", snippet)) == ["elm", "fir", "oak"]
    assert len(snippet.split()) < 60
