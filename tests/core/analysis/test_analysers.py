import pytest
import Stemmer

from core.analysis.codes import CODES, UNLISTED, language_code, language_number, numbered_language
from core.analysis.registry import ANALYSERS, analyser_for, analysers_for
from core.analysis.terms import term_key, without_qualifier
from core.analysis.words import fold, name_key


def test_every_stemmer_is_used():
    older = {"porter", "dutch_porter"}  # Earlier algorithms for English and Dutch.
    assert {one.algorithm for one in ANALYSERS} - {""} == set(Stemmer.algorithms()) - older


def test_each_code_has_one_analyser_and_a_number():
    codes = [code for one in ANALYSERS for code in one.codes]
    assert len(codes) == len(set(codes))
    assert set(codes) <= set(CODES)


def test_stored_numbers_stay():
    assert len(CODES) == len(set(CODES)) < UNLISTED
    assert [language_number(code) for code in ("", "en", "de", "zu", "tlh")] == [0, 1, 33, 183, 255]
    assert language_number(numbered_language(UNLISTED)) == UNLISTED


@pytest.mark.parametrize(
    ("tag", "code"),
    [
        *[(tag, "de") for tag in ("de", "DE", "ger", "deu", "de-AT", "de_CH", " German ")],
        *[("grc", "grc"), ("tlh", "tlh"), ("zh-Hant", "zh"), ("iw", "he")],
        *[(tag, "") for tag in ("", "und", "mul", "x-made-up", "python", "qq")],
    ],
)
def test_codes(tag, code):
    assert language_code(tag) == code


@pytest.mark.parametrize(
    ("language", "one", "other"),
    [
        ("ar", "الكتاب", "كِتَاب"),
        ("ca", "gats", "gat"),
        ("cs", "ženami", "žena"),
        ("da", "husene", "hus"),
        ("de", "Häuser", "Haus"),
        ("de", "Haͤuſer", "Haeuser"),
        ("el", "ανθρώπων", "ΑΝΘΡΩΠΟΣ"),
        ("es", "canciones", "cancion"),
        ("fi", "taloissa", "talo"),
        ("fr", "chevaux", "cheval"),
        ("fr", "créée", "creee"),
        ("hi", "लड़कों", "लड़का"),
        ("hu", "házakban", "ház"),
        ("id", "membaca", "baca"),
        ("it", "città", "citta"),
        ("nb", "husene", "hus"),
        ("nl", "huizen", "huis"),
        ("pl", "książkami", "książka"),
        ("pt", "meninas", "menino"),
        ("ru", "кни́гами", "книга"),
        ("ru", "хлѣбъ", "хлеба"),
        ("sr", "књигама", "knjiga"),
        ("sv", "flickorna", "flicka"),
        ("tr", "KİTAPLARI", "kitap"),
    ],
)
def test_forms_share_a_stem(language, one, other):
    stems = [set(analyser_for(word, language).stems(word)) for word in (one, other)]
    assert stems[0] & stems[1]


@pytest.mark.parametrize(
    ("marked", "plain"),
    [
        ("كَتَبَ", "كتب"),
        ("أحمـــد", "احمد"),
        ("שָׁלוֹם", "שלום"),
        ("ΨΥΧῌ", "ψυχη"),
        ("ψυχῇ", "ψυχη"),
        ("Waſſer", "wasser"),
        ("ﬁſhoꝛ", "fishor"),
        ("uͤber", "uber"),
        ("١٩٢٠", "1920"),
    ],
)
def test_optional_marks_and_old_letters_fold(marked, plain):
    assert fold(marked) == plain


@pytest.mark.parametrize(("one", "other"), [("мой", "мои"), ("ข้าว", "ขาว"), ("कल", "काल")])
def test_marks_that_make_another_word_stay(one, other):
    assert fold(one) != fold(other)


def test_a_word_in_another_script_goes_by_its_script():
    assert analyser_for("servers", "ko").code == analyser_for("servers", "ru").code == "en"
    assert [one.code for one in analysers_for("boats", frozenset(["", "en", "ko", "de"]))] == [
        "en",
        "de",
    ]


@pytest.mark.parametrize(
    ("term", "searched"),
    [
        ("Mercury (metal)", "Mercury"),
        ("Bank [finance]", "Bank"),
        ("배(과일)", "배"),
        ("poly(A)", "poly(A)"),
        ("(untitled)", "(untitled)"),
        ("Vitamin (B) complex", "Vitamin (B) complex"),
    ],
)
def test_qualifiers(term, searched):
    assert without_qualifier(term) == searched


def test_keys_of_terms():
    assert term_key("Chevaux (zoologie)", "fre") == term_key("cheval", "fr") != term_key("chevaux")
    assert len({name_key(text) for text in ("C", "C++", "C#")}) == 3
    assert name_key("salt+pepper") == name_key("salt pepper")
