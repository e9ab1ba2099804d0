"""A term matches by the rules of its own language. All texts are made up."""

import pytest

from tests.search.keywords.test_languages import texts
from tests.support import concept, find, found_in
from thesaurus.exchange.importer import import_thesaurus
from thesaurus.models import Term

pytestmark = pytest.mark.django_db


def multilingual(*terms):
    """Each is a text, and its language after an @."""
    pairs = [term.partition("@")[::2] for term in terms]
    made = concept(*(text for text, _language in pairs))
    for term, (_text, language) in zip(made.terms.order_by("pk"), pairs, strict=True):
        term.language = language
        term.save()
    return made


def test_a_term_matches_text_of_its_language_with_its_inflections():
    multilingual("Tea@en", "Thé@fr")
    multilingual("Horse@en", "Cheval@fr")
    multilingual("Poison@en", "Gift@de-CH")
    texts(("en", "the gift"), ("fr", "du thé, des chevaux"), ("de", "Gifte"), ("en", "horses"))
    assert found_in("tea") == [1]
    assert found_in("poison") == [2]
    assert sorted(found_in("horse")) == sorted(found_in("chevaux")) == [1, 3]
    assert [(one["term"], one["language"]) for one in find("tea")["expansion"]] == [("Thé", "fr")]


def test_a_term_without_a_language_matches_any_text():
    multilingual("dwelling", "Haus")
    texts(("de", "Häuser"), ("en", "the Haus"))
    assert sorted(found_in("dwelling")) == [0, 1]


def test_other_scripts_meet_in_mixed_text():
    multilingual("asthma@en", "천식@ko", "астма@ru", "asthme@fr")
    multilingual("Tea@en", "Thé@fr")
    texts(
        ("ko", "the asthma 환자"), ("en", "called 천식"), ("en", "or астмы"), ("ko", "asthme 환자")
    )
    assert sorted(found_in("천식")) == sorted(found_in("asthma")) == [0, 1, 2, 3]
    assert found_in("tea") == []


def test_names_long_phrases_and_rare_words_match_anywhere():
    multilingual("oak@en", "Quercus@la")
    multilingual("fad@en", "dernier cri@fr")
    multilingual("gloating@en", "Schadenfreude@de")
    multilingual("training@en", "Formation@fr")
    texts(("en", "Quercus, the dernier cri of Schadenfreude"), *[("en", "rock formation")] * 3)
    assert [found_in(word) for word in ("oak", "fad", "gloating", "training")] == [[0]] * 3 + [[]]


def test_a_common_word_does_not_name_a_concept_through_another_language():
    multilingual("Bread@en", "Pain@fr")
    multilingual("Tea@en", "Thé@fr")
    multilingual("Horse@en", "Cheval@fr")
    texts(("en", "the pain"), ("en", "bread, tea and horses"))
    assert found_in("pain") == found_in("the") == [0]
    assert found_in("cheval") == [1]
    assert sorted(found_in("thé")) == [0, 1]
    texts(("en", "the pain"), ("en", "bread"), ("fr", "pain, pain"))
    assert sorted(found_in("pain")) == [0, 1, 2]


def test_the_sense_in_the_texts_language_wins():
    multilingual("Bread@en", "Pain@fr")
    multilingual("Pain@en", "ache@en")
    texts(("en", "bread"), ("en", "an ache"))
    assert found_in("pain") == [1]


def test_a_qualifier_is_not_searched_for():
    concept("Mercury (metal)", "quicksilver")
    concept("Mercury (planet)", "Hermes")
    texts(("en", "quicksilver"), ("en", "mercury"), ("en", "Hermes"))
    assert sorted(found_in("mercury")) == [0, 1, 2]
    assert sorted(found_in("quicksilver")) == sorted(found_in('"Mercury (metal)"')) == [0, 1]


@pytest.mark.parametrize("acronym", ["ALS", "als"])
def test_acronyms_and_symbols_match_themselves(acronym):
    concept("motor neurone disease", acronym)
    concept("cpp", "c++")
    texts(("en", "Quill et al. on vitamin C"), ("en", "ALS in C++"), ("en", "cpp"))
    assert found_in("motor neurone disease") == [1]
    assert sorted(found_in("cpp")) == sorted(found_in("C++")) == [1, 2]
    assert find("c")["expansion"] == []


def test_exact_forms_are_not_expanded_and_near_words_are():
    concept("boat", "vessel")
    texts(("en", "a vessel in port"))
    assert found_in("=boat") == []
    assert found_in("port NEAR/1 boat") == [0]


def test_an_import_derives_the_keys_that_saving_does(tmp_path):
    path = tmp_path / "made-up.ttl"
    path.write_text(
        "@prefix s: <http://www.w3.org/2004/02/skos/core#> .\n"
        '<http://example.org/1> a s:Concept; s:prefLabel "Horses"@en, "Chevaux (zoologie)"@fr .'
    )
    import_thesaurus(path)
    assert sorted(Term.objects.values_list("stem_key", flat=True)) == ["cheval", "hors"]
    assert not any(term.derive_keys() for term in Term.objects.all())


def test_the_page_shows_each_terms_language(client):
    multilingual("Tea@en", "Thé@fr")
    texts(("fr", "du thé"))
    assert '<bdi lang="fr">Thé</bdi>' in client.get("/search/?q=tea").content.decode()
