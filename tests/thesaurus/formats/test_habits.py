"""The habits of those who type thesauri, and of the programs that export them."""

import pytest

from core.errors import InputError
from tests.thesaurus.formats.helpers import pairs, terms
from tests.thesaurus.formats.test_keepers_formats import marc

GND = marc(1, "150$aBoats", "450$aVessels", "550$aCraft$4obge$wr") + marc(2, "150$aCraft")
FILES = {
    "dots.txt": "Boats\n  U.F. Vessels\n  B.T. Craft\n",
    "brackets.txt": "Boats\n  [UF] Vessels\n  [BT] Craft\n",
    "lone tags.txt": "Boats\n  Used For\n    Vessels\n  BT\n    Craft\n",
    "printed.txt": "B\n\nBoats\n  BT Craft\n\n- 12 -\n\nV\n\nVessels USE Boats\n",
    "database.csv": "ID,Parent ID,Label,Synonyms\n1,0,Craft,n/a\n2,1,Boats,Vessels\n",
    "atom.csv": "legacyId,parentId,name,culture,otherFormsOfName\n1,NULL,Craft,en,\n"
    "2,1,Boats,en,Vessels\n",
    "bioportal.csv": "Class ID,Preferred Label,Synonyms,Parents\n"
    "urn:x:1,Craft,,http://www.w3.org/2002/07/owl#Thing\nurn:x:2,Boats,Vessels,urn:x:1\n",
    "use.csv": "Term,Preferred term,BT\nCraft,,\nBoats,Boats,Craft\nVessels,Boats,\n",
    "categories.csv": "Category,Subcategory,Synonyms\nCraft,Boats,Vessels\n",
    "term set.csv": "LCID,Level 1 Term,Level 2 Term,Synonyms\n,Craft,,\n,Craft,Boats,Vessels\n",
    "gnd.xml": f"<collection>{GND}</collection>",
}


@pytest.mark.parametrize("name", FILES)
def test_each_gives_the_same_concepts(read, name):
    vocabulary = read(FILES[name], name)
    assert terms(vocabulary) == {"Boats": ["Vessels"], "Craft": []}
    assert pairs(vocabulary) == {("Boats", "Craft")}


def test_a_tag_may_name_several_known_terms(read):
    vocabulary = read(
        "Boats\n  RT Oars; Ports\nOars\n  BT Boats, Gear\nGear\n  NT Boats, small\n"
        "Rowing boats\n  USE Boats + Oars\nLAND USE PLANS\n  RT Ports\n"
    )
    assert terms(vocabulary) == {
        **{name: ["Rowing boats"] for name in ("Boats", "Oars")},
        **{name: [] for name in ("Gear", "Ports", "Boats, small", "LAND USE PLANS")},
    }
    assert pairs(vocabulary) == {("Oars", "Boats"), ("Oars", "Gear"), ("Boats, small", "Gear")}


def test_one_term_that_looks_like_a_tag_stays_a_term(read):
    assert ("Darwin", "NT") in pairs(read("Australia\n  NT\n    Darwin\n  Victoria\n"))


def test_codes_of_languages_head_columns(read):
    [entry] = read("en,fr,de\nboat,bateau,Boot\n", "words.csv").concepts.values()
    assert [term[:2] for term in entry.terms] == [("boat", "en"), ("bateau", "fr"), ("Boot", "de")]


def test_headwords_are_not_taken_for_rules(read):
    with pytest.raises(InputError, match="known format"):
        read("boat: ship, vessel\ncar: auto, motor\n")


@pytest.mark.parametrize("cell", ["For ships USE Vessels", '"Small.\n  See Craft"'])
def test_a_tag_in_a_cell_makes_no_tagged_text(read, cell):
    vocabulary = read(f"term,note\nBoats,{cell}\nOars,\nPorts,\nSails,\n")
    assert list(terms(vocabulary)) == ["Boats", "Oars", "Ports", "Sails"]
