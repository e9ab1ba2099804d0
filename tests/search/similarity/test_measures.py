"""Worked values, and what counts as a like word. All documents here are made up."""

from itertools import pairwise

import numpy as np
import pytest
from django.contrib.auth.models import AnonymousUser

from core.errors import InputError, LimitError, NotFoundError
from documents.access.rules import Access
from search.similarity.measures import ONE, Paths, Weights, leaf_similarities, match_pairs
from search.similarity.structure import Matching
from tests.search.similarity.helpers import add_synonyms, ask, scores
from tests.support import grant, store, store_all
from thesaurus.models import Concept, Term

pytestmark = pytest.mark.django_db


def millionths(table):
    return np.rint(np.array(table) * ONE).astype(np.int32)


def test_worked_node_similarity():
    store("<beast>cad and tiger</beast>")
    add_synonyms(("beast", "animal"), ("cad", "heel"), ("heel", "dog"))
    assert scores(xml="<animal>dog</animal>") == {"made-up.xml": 0.704}
    assert scores(tag="animal", value="dog") == {"made-up.xml": 0.704}
    assert scores(q="dog") == {"made-up.xml": 0.64}
    assert scores(tag="animal") == {"made-up.xml": 0.8}


def test_worked_path_context_coefficient():
    two, three = (Paths.of(np.arange(length), np.array([length - 1])) for length in (2, 3))
    [[leaf_sim]] = leaf_similarities(millionths([[1, 0, 0], [0, 0.5, 0.6]]), two, three)
    assert leaf_sim / ONE / 0.6 == pytest.approx(0.7)


def test_worked_leaf_context_similarity():
    pairs = match_pairs(millionths([[1, 0], [0, 0.3]]), np.arange(2))
    assert Matching(pairs, 2).score / ONE == 0.65


def test_worked_document_similarity():
    found = Weights().document_similarity(*millionths([[1] * 3, [1] * 3, [0.8, 0.4, 0.13]]))
    assert (found / ONE).tolist() == [0.96, 0.88, 0.826]


def test_the_best_of_tied_anchors_is_the_hit_and_shows_its_matches():
    store(
        "<shelf><book-id>7</book-id><book><year>1999</year></book>"
        "<book><title>Sorting</title><year>1973</year><price>9</price></book></shelf>"
    )
    [hit] = ask(xml="<book><year>1973</year><titles>Searching</titles></book>")["results"]
    assert hit["path"] == "/shelf[1]/book[2]"
    assert [hit["ss"], hit["ids"], hit["lcs"]] == pytest.approx([1, 1.4 / 3, 1.28 / 3], abs=1e-6)
    assert (hit["children"]["matched"], hit["children"]["of"]) == (2, 3)
    assert [(pair["example"], pair["path"], pair["score"]) for pair in hit["leaves"]["pairs"]] == [
        ("/book[1]/year[1]", "year[1]", 1),
        ("/book[1]/titles[1]", "title[1]", 0.28),
    ]


def test_a_leaf_scores_by_its_root_alone_except_for_more_like_this():
    whole, _leaf = store_all({"whole": "<ref><year>1</year></ref>", "leaf": "<p><xref/></p>"})
    assert list(scores(xml="<ref><year>1</year></ref>").items()) == [("whole", 1), ("leaf", 1)]
    assert scores(like=whole.pk) == {"whole": 1}


@pytest.mark.parametrize(
    ("question", "xml", "score"),
    [
        ({"tag": "p"}, "<caption/>", None),
        ({"tag": "cap"}, "<Caption/>", 1),
        ({"tag": "<x:caption>"}, '<y:cap xmlns:y="urn:y"/>', 1),
        ({"tag": "조문"}, "<조문내용/>", 1),
        ({"tag": "조"}, "<조문내용/>", None),
        ({"q": "CAFE"}, "<p>café</p>", 1),
        ({"q": "h2o"}, "<p>H<sub>2</sub>O</p>", 1),
        ({"q": "fish"}, "<p>zebrafish</p>", 1),
        ({"q": "zebrafish fin tail fin"}, "<p>a fish fin</p>", 0.75),
        ({"q": "천식"}, "<p>기관지천식을 앓는</p>", 1),
        ({"q": "천식은"}, "<p>소아 천식</p>", 1),
        ({"q": "급여"}, "<p>지급 여부</p>", None),
        ({"q": "폐"}, "<p>폐렴</p>", None),
    ],
)
def test_like_names_and_words(question, xml, score):
    store(xml)
    assert scores(**question).get("made-up.xml") == score


def test_synonyms_reach_three_steps():
    chain = ["oak", "elm", "fir", "ash", "yew"]
    store_all({word: f"<p>{word}s</p>" for word in chain})
    add_synonyms(*pairwise(chain))
    assert scores(q="oaks") == {"oak": 1, "elm": 0.8, "fir": 0.64, "ash": 0.512}


def test_a_term_of_several_words_is_a_phrase_on_either_side():
    texts = {"phrase": "a myocardial infarction", "apart": "infarction, myocardial"}
    store_all({name: f"<p>{text}</p>" for name, text in (texts | {"ko": "심근경색을"}).items()})
    add_synonyms(("heart attack", "myocardial infarction", "심근경색"))
    assert scores(q="heart attack") == {"phrase": 0.8, "ko": 0.8}
    assert scores(q="심근경색은")["phrase"] == 0.8
    assert scores(q="heart") == {}
    snippets = {hit["snippet"] for hit in ask(q="heart attack")["results"]}
    assert snippets == {"a <mark>myocardial infarction</mark>", "<mark>심근경색을</mark>"}


def test_thesauri_are_the_collections_own_and_those_off_by_default():
    documents = store_all({word: f"<p>{word}</p>" for word in ("elm", "fir", "ash")})
    add_synonyms(("oak", "elm"), name="usual")
    add_synonyms(("oak", "fir"), name="reserve", expands_by_default=False)
    assert set(scores(q="oak")) == {"elm", "fir"}
    add_synonyms(("oak", "ash"), name="chosen").collections.add(documents[0].collection)
    assert set(scores(q="oak")) == {"fir", "ash"}


def test_hidden_concepts_and_one_way_rules_give_no_step():
    store_all({word: f"<p>{word}</p>" for word in ("oak", "elm", "fir")})
    add_synonyms(("oak", "elm"), ("secret", "fir"))
    Concept.objects.filter(label="secret").update(from_outline=True)
    Term.objects.filter(text="elm").update(triggers=False)
    assert scores(q="secret") == {"fir": 0.8}
    assert scores(q="secret", access=Access.for_user(AnonymousUser())) == {}
    assert (set(scores(q="oak")), set(scores(q="elm"))) == ({"oak", "elm"}, {"elm"})


@pytest.mark.parametrize(
    "xml",
    [
        "<a/>",
        "<a><b/><b/><c><b/></c></a>",
        "<a><b>…</b><b>!?</b><c>-</c></a>",
        "<p>H<sub>2</sub>O, <hi>W</hi>inter<lb/>came <!-- x --> 천<b>식</b>을 <i>B형</i>간염</p>",
        "<a><b>oak</b><b>oak elm</b><b>oak</b></a>",
        "<level_a>ab<level_b>cd<level_c>e</level_c></level_b><level_b>f</level_b></level_a>",
        f"<a><b>{'x' * 300} {'가' * 300} DNAs ㊀ ½ İ \u00ad</b></a>",
    ],
)
def test_an_odd_document_scores_one_against_itself(xml):
    document = store(xml)
    assert scores(xml=xml) == scores(like=document.pk) == {"made-up.xml": 1}


@pytest.mark.parametrize(
    "pattern",
    [
        "jats/samples/elife*.xml",
        "korean/*euc-kr.xml",
        pytest.param("korean/statute-civil-act.xml", marks=pytest.mark.slow),
    ],
)
def test_a_real_document_scores_one_against_itself(shared_data, pattern):
    path = max((shared_data / "documents").glob(pattern), key=lambda path: path.stat().st_size)
    document = store(path.read_bytes())
    assert scores(file=path) == scores(like=document.pk) == {"made-up.xml": 1}


def test_weights_that_do_not_sum_to_one_are_scaled_with_a_warning():
    store("<title>oak</title>")
    assert ask(tag="title", value="elm")["warnings"] == []
    answer = ask(tag="title", value="elm", tag_weight=0.2)
    assert answer["results"][0]["score"] == 0.25
    assert "sum to 0.8, not 1" in answer["warnings"][0]
    with pytest.raises(InputError, match="all 0"):
        ask(q="oak", ss_weight=0, ids_weight=0, lcs_weight=0)


@pytest.mark.parametrize("limit", ["EXAMPLE_ELEMENTS", "EXAMPLE_BYTES", "SIMILARITY_PAIRS"])
def test_an_example_past_a_limit_is_refused(monkeypatch, tmp_path, limit):
    xml = "<a><b/><c/><d/></a>"
    document = store(xml)
    (tmp_path / "a.xml").write_text(xml)
    monkeypatch.setattr(f"core.limits.{limit}", 3)
    for question in ({"xml": xml}, {"like": document.pk}, {"file": tmp_path / "a.xml"}):
        with pytest.raises(LimitError, match=" 3"):
            ask(**question)


def test_running_out_of_time_is_said(monkeypatch):
    store_all({str(number): f"<a><b>{number}</b></a>" for number in range(3)})
    monkeypatch.setattr("core.limits.SIMILARITY_SECONDS", 0)
    answer = ask(xml="<a><b>2</b></a>")
    assert answer["results"] and not answer["exact"]
    assert "stopped" in answer["warnings"][0]


def test_what_is_hidden_cannot_be_the_example():
    xml = "<article><front/><body><sec><title>oak</title><p>secret</p></sec></body></article>"
    document = store(xml, private=True)
    hidden = ask(q="secret")["results"][0]["element"]
    with pytest.raises(NotFoundError):
        ask(Access.for_user(AnonymousUser()), like=document.pk)
    grant(document.collection, max_level=0)
    visitor = Access.for_user(AnonymousUser())
    assert ask(visitor, like=document.pk)["example"]["elements"] == 3
    with pytest.raises(NotFoundError):
        ask(visitor, like=document.pk, element=hidden)
