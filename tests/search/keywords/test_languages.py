"""A query meets each text by that text's rules. All texts are made up."""

import pytest

from search.index import view
from search.index.audit import check_store
from tests.support import find, found_in, snippets, store, store_all

pytestmark = pytest.mark.django_db

GERMAN = "Die alten Häuser stehen am Fluss und werden im Winter nicht bewohnt."


def texts(*pairs):
    """A document for each language and text, named by its place."""
    xml = [f'<doc xml:lang="{language}"><p>{text}</p></doc>' for language, text in pairs]
    return store_all({str(at): one for at, one in enumerate(xml)})


def test_each_text_is_met_by_its_own_rules():
    texts(("ger", "Häuser"), ("en", "Hauser"), ("fr-CA", "chevaux"), ("en", "chevaux"))
    assert found_in("Haus") == [0]
    assert sorted(found_in("hauser")) == [0, 1]
    assert found_in("cheval") == [2]


def test_the_nearest_language_holds_and_a_phrase_crosses_languages():
    store(
        '<doc xml:lang="de"><p>alte Häuser</p><div lang="en"><p>running '
        '<i xml:lang="fr">chevaux</i> jumped</p><p xml:lang="">Bäume</p></div></doc>'
    )
    assert snippets('"run cheval jump"') == ["<mark>running chevaux jumped</mark>"]
    assert [find(word)["count"] for word in ("Haus", "Baum")] == [1, 1]


@pytest.mark.parametrize(
    ("language", "text", "query", "marked"),
    [
        ("ko", "웹 servers를 켠다", "server", "servers"),
        ("en", "she wrote книгами", "книга", "книгами"),
        ("fr", "les sociétés créées", "societes creees", "sociétés"),
        ("ar", "كَتَبَ الوَلَدُ", "ولد", "الوَلَدُ"),
        ("ar", "قرأ الكتاب", "الكت*", "الكتاب"),
        ("he", "שָׁלוֹם עֲלֵיכֶם", "שלום", "שָׁלוֹם"),
        ("grc", "ἐν τῇ ψυχῇ", "ψυχη", "ψυχῇ"),
        ("de", "die Waſſerfaͤlle", "Wasserfall", "Waſſerfaͤlle"),
        ("th", "ฉันกินข้าวทุกวัน", "ข้าว", "ข้าว"),
        ("lo", "ຂ້ອຍກິນເຂົ້າທຸກມື້", "ເຂົ້າ", "ເຂົ້າ"),
        ("km", "ខ្ញុំញ៉ាំបាយរាល់ថ្ងៃ", "បាយ", "បាយ"),
        ("my", "ကျွန်တော်ထမင်းစားတယ်", "ထမင်း", "ထမင်း"),
    ],
)
def test_scripts(language, text, query, marked):
    texts((language, text))
    [snippet] = snippets(query)
    assert f"<mark>{marked}</mark>" in snippet


def test_a_thai_letter_is_not_found_without_its_marks():
    texts(("th", "ฉันกินข้าว"))
    assert found_in("ขาว") == found_in("กน") == []


@pytest.mark.parametrize(
    "xml",
    [
        '<ead><eadheader><profiledesc><langusage><language langcode="ger"/></langusage>'
        "</profiledesc></eadheader><archdesc><p>Häuser</p></archdesc></ead>",
        '<TEI><teiHeader><profileDesc><langUsage><language ident="de"/></langUsage></profileDesc>'
        "</teiHeader><text><body><p>Häuser</p></body></text></TEI>",
        f"<doc><p>{GERMAN}</p></doc>",
    ],
)
def test_the_profile_or_a_guess_gives_the_language(xml):
    store(xml)
    assert find("Haus")["count"] == 1
    assert check_store() == []


def test_only_the_languages_of_the_view_are_looked_up(monkeypatch):
    texts(("de", "Häuser"), ("de", "Bäume"), ("ru", "книга"))
    asked = []
    read = view.read_postings

    def recording(wanted):
        wanted = list(wanted)
        asked.extend(keys for _segment, ranges in wanted for keys in ranges)
        return read(wanted)

    monkeypatch.setattr(view, "read_postings", recording)
    assert found_in("Baum") == [1]
    assert len(asked) == 2  # German, and English for the Latin letters in Russian text.


def test_a_question_loses_the_stop_words_of_its_own_language():
    texts(("de", "die Kinder"), ("de", "der Fluss"), ("en", "they die"), ("en", "the cells"))
    assert found_in("Wo ist die Quelle der Flüsse?", match="any") == [1]
    assert sorted(found_in("Why do the cells die?", match="any")) == [0, 2, 3]


def test_an_unspaced_question_is_cut_into_pieces():
    texts(("zh", "图书馆每天八点开门"), ("zh", "医院周末休息"), ("th", "ฉันกินข้าวทุกวัน"))
    assert found_in("图书馆几点开门？", match="any") == [0]
    assert found_in("ใครกินข้าวบ้าง", match="any") == [2]
    assert found_in("图书馆几点开门？") == found_in("图书室", match="any") == []


def test_xpath_and_suggestions_know_the_language():
    texts(("de", "alte Häuser"), ("ru", "новый стол"))
    assert found_in("alt", xpath="//p[Text('Haus')]") == [0]
    assert [find(word)["suggestion"] for word in ("Häusre", "нговый")] == ["hauser", "новый"]
