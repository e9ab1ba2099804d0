"""Words as documents write them and as people type them."""

import random
import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from core.errors import InputError, LimitError
from search.query.plan import make_plan
from search.query.syntax import parse_query
from tests.support import exported, find, found_in, paragraphs, snippets, store

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize(
    ("xml", "query", "snippet"),
    [
        ("<p><hi>W</hi>inter came</p>", "winter", "<mark>Winter</mark> came"),
        ("<p>the <x>W</x>inter came</p>", '"the winter came"', "<mark>the Winter came</mark>"),
        ("<p>H<sub>2</sub>O</p>", "h2o", "<mark>H2O</mark>"),
        ("<p>win<!-- c -->ter</p>", "winter", "<mark>winter</mark>"),
        ("<p>win\u00adter</p>", "winter", "<mark>win\u00adter</mark>"),
        ("<p>cold <lb/>night</p>", '"cold night"', "<mark>cold night</mark>"),
        ("<p>cold<lb/>night</p>", '"cold night"', "<mark>cold night</mark>"),
        ("<p><b>cold</b> <i>night</i></p>", '"cold night"', "<mark>cold night</mark>"),
        ("<p>kinase<xref>12</xref></p>", "kinase", "<mark>kinase</mark> 12"),
        ("<p>kinase<sup>a</sup> acts</p>", '"kinase acts"', "<mark>kinasea acts</mark>"),
        ("<p>caf\u00e9</p>", "cafe", "<mark>caf\u00e9</mark>"),
        ("<p>cafe\u0301</p>", "caf\u00e9", "<mark>cafe\u0301</mark>"),
        ("<p>Straße</p>", "strasse", "<mark>Straße</mark>"),
        ("<p>λόγος</p>", "λογος", "<mark>λόγος</mark>"),
        ("<p>the king’s man</p>", "king's", "the <mark>king’s</mark> man"),
        ("<p>running dogs</p>", "run dog", "<mark>running</mark> <mark>dogs</mark>"),
        ("<p>two DNAs</p>", "dnas", "two <mark>DNAs</mark>"),
        ("<p>regeneration</p>", "regenerat*", "<mark>regeneration</mark>"),
        ("<p>a &lt;b&gt; &amp; c</p>", "b", "a &lt;<mark>b</mark>&gt; &amp; c"),
        ("<p>de l’eau</p>", "l'eau", "de <mark>l’eau</mark>"),
        ("<p>in C++ now</p>", "C++", "in <mark>C</mark>++ now"),
        ("<p>the 3′ UTR</p>", "3' UTR", "the <mark>3</mark>′ <mark>UTR</mark>"),
        ("<p>ratio of 1:2</p>", "ratio 1:2", "<mark>ratio</mark> of <mark>1:2</mark>"),
        ("<p>open end</p>", '"open end', "<mark>open end</mark>"),
    ],
)
def test_the_query_finds_and_marks(xml, query, snippet):
    store(xml)
    assert snippets(query) == [snippet]


def test_other_ways_to_write_a_word():
    written = {
        "email": "e-mail",
        "cooperated": "co-operating",
        "TNFα": "TNF-α",
        "U.S.A.": "USA",
        "USSR": "U.S.S.R.",
        "10,000": "10000",
        "25000": "25,000",
        "O'Brien": "OBrien",
        "Hawai'i": "Hawaiʻi",
        "Quran": "Qurʾān",
        "Tsvetaeva": "T\ufe20S\ufe21vetaeva",
        "जरूर": "ज़रूर",
        "مدرسة": "والمدرسة",
        "0306406152": "0-306-40615-2",
        "ISBN 9783161484100": "978-3-16-148410-0",
        "PMID: 998877": "998877",
    }
    paragraphs(*written.values(), "were")
    assert [found_in(typed) for typed in written] == [[at] for at in range(len(written))]
    assert found_in("we're") == []


def test_the_signs_of_other_keyboards():
    paragraphs("cold dark night", "dark cold day")
    queries = ["„cold dark“", "« cold dark »", "cold –day", "nig＊", "night || zebra"]
    assert [found_in(query) for query in queries] == [[0]] * len(queries)


@pytest.mark.parametrize("wrapper", ["name", "p"])
def test_fields_side_by_side_are_separate_words(wrapper):
    lead = "by " if wrapper == "p" else ""
    store(f"<{wrapper}>{lead}<surname>Park</surname><given>Mina</given></{wrapper}>")
    assert [find(query)["count"] for query in ("park", "mina", "parkmina")] == [1, 1, 0]


def test_a_phrase_does_not_cross_cells():
    store("<tr><td>red</td><td>wine</td> <td>glass</td></tr>")
    assert [find(query)["count"] for query in ("red wine", '"red wine"', '"wine glass"')] == [
        1,
        0,
        0,
    ]


def test_the_space_between_inline_elements_survives():
    assert "<b>cold</b> <i>night</i>" in exported(store("<p><b>cold</b> <i>night</i></p>"))


def test_a_word_in_three_siblings_is_marked_in_each():
    store("<list><item>red oak</item><item>oak leaf</item><item>old oak</item></list>")
    assert snippets("oak", unit="tag:list") == [
        "red <mark>oak</mark> <mark>oak</mark> leaf old <mark>oak</mark>"
    ]


def test_a_long_text_is_cut_around_each_word():
    filler = " ".join(f"w{number}" for number in range(200))
    store(f"<p>{filler} oak {filler} elm {filler}</p>")
    [snippet] = snippets("oak elm")
    assert "w199 <mark>oak</mark> w0" in snippet
    assert "w199 <mark>elm</mark> w0" in snippet
    assert snippet.count("…") == 3
    assert len(snippet.split()) < 60


def test_small_words_are_searched_too():
    paragraphs("To be, or not to be", "To be is all")
    assert found_in("to be or not to be") == [0]


def test_plain_words_do_not_match_names_or_attributes():
    store('<oak kind="elm">fir</oak>')
    assert [find(query)["count"] for query in ("oak", "elm", "@kind=elm", "OAK:fir")] == [
        0,
        0,
        1,
        1,
    ]


@pytest.mark.parametrize("query", ['"', "-word", "()", "*", "a OR -b", "OR"])
def test_a_query_without_a_word_to_find_gets_a_message(query):
    with pytest.raises(InputError, match="word"):
        find(query)


@pytest.mark.parametrize("query", ["a " * 2000, "(" * 100 + "a", "-(" * 100 + "a"])
def test_an_oversized_query_is_refused(query):
    with pytest.raises(LimitError):
        find(query)


@given(
    st.lists(st.sampled_from([*'ab"()-*@:= 천은', " OR ", " NOT "]) | st.characters()).map("".join)
)
def test_any_text_is_a_query_or_gets_a_message(text):
    try:
        plan = make_plan(parse_query(text), match_all=len(text) % 2 == 0)
    except InputError as error:
        assert error.cause
    else:
        assert plan.wanted


@pytest.mark.parametrize("seed", range(3))
def test_marks_land_on_the_word_in_any_markup(seed):
    """The index and the snippet count positions separately, and must agree."""
    chance = random.Random(seed)
    pieces = ["ab", "7", " ", "é", "천", "식", "-", "&amp;", "<i>c</i>", "<x>d</x>", "<x>을</x>"]
    pieces += ["<xref>e</xref>", "<lb/>", "<!--f-->", "<x/>", "<i><x>g</x></i>", "\u1100\u1161"]
    texts = ["".join(chance.choices(pieces, k=12)) + " needle end" for _ in range(60)]
    paragraphs(*texts)
    marked = [
        etree.fromstring(f"<s>{snippet}</s>").findtext("mark") for snippet in snippets("needle")
    ]
    assert marked == ["needle"] * len(texts)


class TestKorean:
    @pytest.mark.parametrize("query", ["천식", "천식은", "천식을", "환자가"])
    def test_particles_do_not_matter(self, query):
        paragraphs("천식을 앓는 환자", "천 가지 음식")
        assert found_in(query) == [0]

    @pytest.mark.parametrize("query", ["상기도감염", "상기도 감염", '"상기도 감염"'])
    def test_spacing_does_not_matter(self, query):
        paragraphs("상기도감염", "상기도 감염")
        assert sorted(found_in(query)) == [0, 1]

    def test_part_of_a_word_and_one_syllable_match(self):
        paragraphs("대한민국", "폐 기능", "폐를 본다", "폐기")
        assert snippets("민국") == ["대한<mark>민국</mark>"]
        assert sorted(found_in("폐")) == [1, 2, 3]
        assert sorted(found_in("폐는")) == [1, 2]

    def test_a_longer_word_finds_only_its_own_and_a_shorter_ranks_its_own_first(self):
        paragraphs("비급여", "급여 항목은 여러 가지가 있다", "지급 여부")
        assert found_in("비급여") == [0]
        assert found_in("급여") == [1, 0]

    def test_decomposed_hangul_is_the_same(self):
        paragraphs(unicodedata.normalize("NFD", "천식을 앓는 환자"), "천식")
        assert (
            sorted(found_in("천식"))
            == sorted(found_in(unicodedata.normalize("NFD", "천식")))
            == [0, 1]
        )

    def test_hangul_names_work(self):
        store('<법령><조문 구분="본문">절도</조문><부칙>절도</부칙></법령>')
        assert [hit["tag"] for hit in find("조문:절도")["results"]] == ["조문"]
        assert [hit["tag"] for hit in find("@구분=본문")["results"]] == ["조문"]

    def test_markup_inside_a_word_and_mixed_scripts(self):
        paragraphs("<hi>천</hi>식을 앓다", "DNA를 읽다", "<index>太祖</index>康獻大王")
        assert [found_in(query) for query in ("천식", "DNA는", "index:太祖", "祖康")] == [
            [0],
            [1],
            [2],
            [2],
        ]
