import pytest
from django.core.management import call_command

from documents.models import Collection
from tests.support import concept, find, found_in, node, paragraphs, snippets, store
from thesaurus.curation.nodes import add_node_synonyms
from thesaurus.exchange.importer import import_thesaurus
from thesaurus.models import Relation, Term, Thesaurus

pytestmark = pytest.mark.django_db


def added(query, **parameters):
    return {term["term"]: term["reason"] for term in find(query, **parameters)["expansion"]}


def test_a_term_is_spotted_inside_the_query_and_its_synonym_is_a_phrase():
    concept("heart attack", "myocardial infarction")
    paragraphs(
        "acute myocardial infarctions need care",
        "acute infarction of myocardial tissue needs care",
        "acute care: an attack of the heart",
    )
    assert sorted(found_in("acute heart attack care")) == [0, 2]
    assert found_in("acute heart attack care", expand="none") == [2]


def test_a_synonym_keeps_its_small_words():
    concept("bronchial carcinoma", "cancer of the lung")
    paragraphs("cancer of the lung", "cancer in a lung")
    assert snippets("bronchial carcinoma") == ["<mark>cancer of the lung</mark>"]


def test_a_term_is_spotted_without_its_possessive():
    concept("Parkinson's disease", "shaking palsy")
    paragraphs("the shaking palsy", "Parkinson's disease", "Parkinson disease")
    assert sorted(found_in("parkinson disease")) == [0, 1, 2]


@pytest.mark.parametrize("term", ["e-mail", "email"])
def test_a_term_has_an_optional_hyphen(term):
    concept(term, "electronic post")
    paragraphs("by email", "by e-mail", "by electronic post")
    for query in ("electronic post", "email", "e-mail"):
        assert sorted(found_in(query)) == [0, 1, 2]


def test_the_longer_term_expands():
    concept("lung", "pulmo")
    concept("lung cancer", "bronchial carcinoma")
    paragraphs("bronchial carcinoma", "pulmo cancer", "cancer in a lung")
    assert added("lung cancer") == {"bronchial carcinoma": "synonym"}
    assert sorted(found_in("lung cancer")) == [0, 2]


def test_many_words_with_many_synonyms_make_no_cross_product():
    for word in range(8):
        concept(f"word{word}", *(f"other{word}x{number}" for number in range(5)))
    paragraphs(" ".join(f"other{word}x{word % 5}" for word in range(8)))
    answer = find(" ".join(f"word{word}" for word in range(8)))
    assert (answer["count"], len(answer["expansion"])) == (1, 40)


def test_the_typed_word_ranks_first_even_if_the_synonym_is_rarer():
    concept("skull", "cranium")
    paragraphs("a cranium", "a skull", "a skull", "a skull")
    assert found_in("skull")[-1] == 0
    assert snippets("skull")[-1] == "a <mark>cranium</mark>"


def test_an_acronym_needs_its_capitals():
    concept("acquired immunodeficiency syndrome", "AIDS")
    concept("computed tomography", "CAT")
    paragraphs("hearing aids for cats", "AIDS and CATs", "acquired immunodeficiency syndrome")
    assert sorted(found_in("acquired immunodeficiency syndrome")) == [1, 2]
    assert found_in("computed tomography") == [1]
    assert 2 in found_in("AIDS")
    lower = find("aids")
    assert not lower["expansion"]
    assert [offer["term"] for offer in lower["offers"]] == ["AIDS"]


def test_either_sense_or_any_term_can_be_switched_off():
    money, _river = concept("bank", "lender"), concept("shore", "bank", "riverside")
    paragraphs("lender", "shore", "riverside")
    assert len({term["sense"] for term in find("bank")["expansion"]}) == 2
    assert sorted(found_in("bank", off_sense=[money.pk])) == [1, 2]
    assert sorted(found_in("bank", off=["Shore"])) == [0, 2]
    listed = find("bank", off=["shore"])["expansion"]
    assert [term["term"] for term in listed if not term["active"]] == ["shore"]


def test_narrower_and_related_terms_weigh_less_and_less():
    tree = concept("tree", "arbor")
    oak = concept("oak", broader=tree)
    holm = concept("holm", broader=oak)
    concept("forest", related=tree)
    Relation.objects.create(source=tree, kind="broader", target=holm)
    paragraphs("forest", "holm", "oak", "arbor", "tree")
    assert found_in("tree") == [4, 3]
    assert found_in("tree", expand="narrower") == [4, 3, 2, 1]
    assert found_in("tree", expand="related") == [4, 3, 2, 1, 0]


def test_the_cap_keeps_the_nearest_terms(monkeypatch):
    monkeypatch.setattr("core.limits.EXPANSION_TERMS", 2)
    tree = concept("tree", "arbor")
    concept("holm", broader=concept("oak", broader=tree))
    paragraphs("tree")
    assert added("tree", expand="narrower") == {"arbor": "synonym", "oak": "narrower"}
    assert find("tree", expand="narrower")["expansion_capped"]


def test_a_one_way_rule_stays_one_way():
    concept("telly", "television")
    Term.objects.filter(text="telly").update(is_added=False)
    Term.objects.filter(text="television").update(triggers=False)
    paragraphs("telly", "television")
    assert (found_in("telly"), found_in("television")) == ([0, 1], [1])


def test_korean_terms_are_spotted_with_particles_and_any_spacing():
    concept("상기도 감염", "감기")
    paragraphs("감기에 걸렸다", "상기도감염")
    assert sorted(found_in("상기도감염은")) == sorted(found_in("감기")) == [0, 1]


def test_a_collection_that_chooses_thesauri_uses_only_those():
    concept("oak", "quercus")
    concept("oak", "eiche", thesaurus="german")
    german = Thesaurus.objects.get(name="german")
    german.expands_by_default = False
    german.save()
    for name in ("usual", "choosy"):
        store("<d><p>quercus</p><p>eiche</p></d>", name, collection=name)
    german.collections.add(Collection.objects.get(name="choosy"))
    assert {(hit["document"]["name"], hit["snippet"]) for hit in find("oak")["results"]} == {
        ("usual", "<mark>quercus</mark>"),
        ("choosy", "<mark>eiche</mark>"),
    }


def test_a_synonym_finds_its_node_even_if_the_label_is_not_in_the_text():
    store('<level_a>all<level_b code="X1"/><level_b>other</level_b></level_a>')
    assert not find("nameless")["count"]
    add_node_synonyms(node("X1"), ["nameless"])
    assert [hit["path"] for hit in find("nameless")["results"]] == ["/level_a[1]/level_b[1]"]


@pytest.mark.slow
def test_the_plos_thesaurus_on_elife(shared_data):
    call_command("import_documents", shared_data / "documents/jats/elife-800.tar.xz")
    import_thesaurus(shared_data / "thesauri/plos/plosthes.2016-4.extract.xml.xz")
    assert any("<mark>3′ UTR" in text for text in snippets("3 prime untranslated region"))
    narrow = snippets("rodents", expand="narrower")
    assert any("rodent" not in text.lower() for text in narrow)
