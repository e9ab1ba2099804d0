"""Exact forms, wildcards, near spellings, proximity and identifiers. All texts are made up."""

import random
from fnmatch import fnmatchcase
from itertools import permutations

import pytest
from django.contrib.auth.models import AnonymousUser
from rapidfuzz.distance import OSA

from core import limits
from core.analysis.words import stem
from core.errors import InputError, LimitError
from documents.access.rules import Access
from tests.support import find, found_in, paragraphs, snippets, store

pytestmark = pytest.mark.django_db

TEXTS = [
    "The woman sold her sweet plums and ripe pears.",
    "Women were selling a plum, and after a long week at the market some pears.",
    "Serum IL-6 rose in CD4<sup>+</sup> cells; see 10.5555/kelp(20)41 for the C++ code.",
    "Vitamin C fell, CD4 too, and IL6 did not, say Quill et al. by e-mail.",
    'ALS and C# at <a href="https://www.example.org/kelp?id=7">the site</a>, ISBN 9780000000002',
    "GO:0008150 and HLA-B*27 at http://example.org/tide?day=2 by email",
]


def test_queries_as_people_type_them():
    paragraphs(*TEXTS)
    expected = {
        "=plum": [1],
        "=PLUMS": [0],
        '="sweet plum"': [],
        "p:=plums": [0],
        "pears -=plum": [0],
        "wom?n": [0, 1],
        "?oman": [0],
        "*arket": [1],
        "p:*arket": [1],
        "s*l*g": [1],
        "pears?": [0, 1],
        '"sweet pl*"': [0],
        '"sw??t plum and *ipe"': [0],
        "markte~": [1],
        "mrakte~1": [],
        "pears -markte~": [0],
        '"pears plums"~2': [0],
        '"pears plums"~1': [],
        '"woman pears sweet"~5': [0],
        "pears NEAR/2 plums": [0],
        '(market OR "sweet plums") NEAR/2 pe*': [0, 1],
        "woman NEAR/2 sweet NEAR/3 pears": [0],
        "woman NEAR/2 sweet NEAR/2 pears": [],
        "pears -(pears NEAR/2 plums)": [1],
        "title:(pears NEAR/2 plums)": [],
        "IL6": [2, 3],
        "IL-6": [2, 3],
        '"serum IL6 rose"': [2],
        "=IL6": [3],
        "email": [3, 5],
        "e-mail": [3, 5],
        "C++": [2],
        "c#": [4],
        "C": [2, 3, 4],
        "CD4+": [2],
        "cd4": [2, 3],
        "sweet+plums": [0],
        "ALS": [4],
        "doi:10.5555/kelp(20)41": [2],
        "(https://doi.org/10.5555/kelp%2820%2941)": [2],
        "https://example.org/tide?day=2": [5],
        "example.org/tide?day=2": [5],
        "http://example.org/kelp?id=7": [4],
        "isbn:978-0-00-000000-2": [4],
        "GO:0008150": [5],
        "HLA-B*27": [5],
    }
    assert {query: sorted(found_in(query)) for query in expected} == expected


def test_what_was_typed_ranks_first():
    paragraphs("marker", "market", "IL-6", "IL6")
    assert found_in("market~") == [1, 0]
    assert found_in("IL6") == [3, 2]


def test_a_tag_that_exists_is_no_part_of_an_identifier():
    store("<doc><year>1920</year><p>in the year 2001</p></doc>")
    assert find("year:2001")["count"] == 0


def test_near_words_are_marked_and_do_not_leave_their_block():
    store("<doc><p>ripe <i>plums</i> and <i>pears</i></p><p>figs</p></doc>")
    assert snippets("pears NEAR/1 plums") == ["ripe <mark>plums</mark> and <mark>pears</mark>"]
    assert [hit["tag"] for hit in find("pears NEAR/1 plums", unit="smallest")["results"]] == ["p"]
    assert find("pears NEAR/9 figs")["count"] == 0


def test_korean_distance_is_in_words():
    paragraphs("천식을 오랫동안 앓았던 환자")
    assert [found_in(f"환자 NEAR/{gap} 천식") for gap in (1, 2)] == [[], [0]]


def test_near_needs_words():
    with pytest.raises(InputError, match="NEAR"):
        find("(ripe plums) NEAR/3 pears", match="any")


@pytest.mark.parametrize("seed", range(3))
def test_proximity_agrees_with_brute_force(seed):
    chance = random.Random(seed)
    words = ["oak", "elm", "fir", "yew", "ash"]
    texts = [chance.choices(words, k=chance.randint(1, 9)) for _ in range(30)]
    paragraphs(*(" ".join(chance.choice(["{}", "<i>{}</i>"]).format(w) for w in t) for t in texts))
    for _ in range(25):
        wanted, gap = chance.choices(words, k=chance.randint(2, 3)), chance.randint(0, 3)
        expected = [
            at
            for at, text in enumerate(texts)
            if any(
                [text[place] for place in places] == wanted
                and max(places) - min(places) + 1 - len(wanted) <= gap
                for places in permutations(range(len(text)), len(wanted))
            )
        ]
        assert sorted(found_in(f'"{" ".join(wanted)}"~{gap}')) == expected


@pytest.mark.parametrize("seed", range(2))
def test_wildcards_and_near_spellings_agree_with_brute_force(seed):
    chance = random.Random(seed)

    def word(letters="adegins"):
        return "".join(chance.choices(letters, k=chance.randint(3, 6)))

    texts = [[word() for _ in range(30)] for _ in range(30)]
    paragraphs(*map(" ".join, texts))

    def is_near(one, other):
        return OSA.distance(one, other) < 2 or stem(one) == stem(other)

    def having(test, pattern):
        return [at for at, text in enumerate(texts) if any(test(one, pattern) for one in text)]

    for _ in range(30):
        pattern = word("adegins**?") + chance.choice(["s*", "ing"])
        if len(pattern.replace("*", "").replace("?", "")) > 1 and {"*", "?"} & set(pattern):
            assert sorted(found_in(pattern)) == having(fnmatchcase, pattern)
        typed = word()
        assert sorted(found_in(f"{typed}~1")) == having(is_near, typed)


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("a* " * 300, "at most 20 words with wildcards"),
        ("*e*", "too many words"),
        ('"' + "a " * 40 + '"~5', "near one another"),
    ],
)
def test_too_much_is_refused_without_reading_the_index(query, message):
    with pytest.raises(LimitError, match=message):
        find(query)


def test_hidden_words_neither_match_nor_count_towards_a_refusal(monkeypatch):
    hidden = '<c audience="internal"><did><unittitle>plot plan plea ploy</unittitle></did></c>'
    store(
        f"<ead><archdesc><dsc><c><did><unittitle>plum</unittitle></did></c>{hidden}</dsc></archdesc></ead>"
    )
    monkeypatch.setattr(limits, "WILDCARD_MATCHES", 3)
    for _again in range(2):
        with pytest.raises(LimitError, match=r"“pl\*” matches too many"):
            find("pl*", Access.everything())
        assert [
            find(query, Access.for_user(AnonymousUser()))["count"]
            for query in ("pl*", "*ot", "plot~1")
        ] == [1, 0, 0]
