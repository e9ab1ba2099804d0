"""Edits of a classification's tree."""

import pytest

from core.errors import InputError
from documents.access.rules import Access
from documents.editing import add_term, move_term, remove_term, rename_term, undo_edit
from documents.export.service import export_document
from documents.models import OutlineNode
from search.index.audit import check_store
from tests.documents.editing.mirror import identities
from tests.support import exported, find, node, store
from thesaurus.curation.nodes import add_node_synonyms, name_dummy

pytestmark = pytest.mark.django_db

PLANTS = """<level_a>Plants
  <level_b>Trees
    <level_c code="T1">Oaks<level_d>Holm</level_d></level_c>
    <level_c>Yew</level_c>
  </level_b>
  <level_b>Herbs<level_c>Mint</level_c></level_b>
</level_a>"""


def tree(document):
    nodes = document.nodes.order_by("lft")
    return " ".join(f"{one.level}{'*' if one.is_dummy else one.label}" for one in nodes)


@pytest.fixture
def plants():
    yield store(PLANTS)
    assert check_store() == []


def test_alignment_follows_each_edit(plants):
    assert tree(plants) == "0Plants 1Trees 2Oaks 3Holm 2* 3Yew 1Herbs 2* 3Mint"
    add_term(plants, node("Mint").pk, "Spearmint")
    assert tree(plants) == "0Plants 1Trees 2Oaks 3Holm 2* 3Yew 1Herbs 2Mint 3Spearmint"
    add_term(plants, node("Oaks").pk, "Ash", position="before")
    assert tree(plants) == "0Plants 1Trees 2* 3Ash 3Yew 2Oaks 3Holm 1Herbs 2Mint 3Spearmint"
    remove_term(plants, node("Holm").pk)
    remove_term(plants, node("Spearmint").pk)
    assert tree(plants) == "0Plants 1Trees 2Ash 2Oaks 2Yew 1Herbs 2Mint"


def test_an_edit_that_keeps_the_height_never_reads_the_whole_tree(plants, monkeypatch):
    monkeypatch.delattr("documents.outline.patch.analyse_afresh")
    add_term(plants, node("Yew").pk, "Irish yew")
    move_term(plants, node("Oaks").pk, node("Herbs").pk)
    rename_term(plants, node("Trees").pk, "Conifers")
    remove_term(plants, node("Mint").pk)
    assert tree(plants) == "0Plants 1Conifers 2Yew 3Irish yew 1Herbs 2Oaks 3Holm"


@pytest.mark.parametrize("position", ["before", "after"])
def test_a_series_of_terms_at_one_spot_finds_room(plants, monkeypatch, position):
    monkeypatch.delattr("documents.outline.patch.analyse_afresh")
    add_term(plants, node("Yew").pk, "Fir", position="after")
    add_term(plants, node("Yew").pk, "Elm", position="before")
    for number in range(30):
        add_term(plants, node("Yew").pk, f"Yew {number}", position=position)


def test_a_term_keeps_its_key_number_and_synonyms(plants):
    oaks = node("Oaks")
    add_node_synonyms(oaks, ["Quercus"])
    rename_term(plants, oaks.pk, "Oak & <kin>", 'T"2')
    move_term(plants, oaks.pk, node("Mint").pk)
    moved = node("Oak & <kin>")
    assert (moved.pk, moved.nid, moved.code, moved.links.count()) == (oaks.pk, oaks.nid, 'T"2', 1)
    assert (moved.level, moved.etid) == (3, node("Mint").nid)
    assert "<level_e>Holm</level_e>" in exported(plants)
    assert find("kin")["results"][0]["element"] == oaks.element


def test_a_named_dummy_comes_back_with_an_undo(plants):
    name_dummy(None, OutlineNode.objects.get(real_parent=node("Herbs"), dummy_id=1), "Kitchen")
    before = identities(plants)
    removal = remove_term(plants, node("Holm").pk)
    assert plants.dummy_count == 0
    undo_edit(plants, removal.pk)
    assert identities(plants) == before


def test_a_tree_that_spells_out_its_dummies(plants):
    parameters = {"format": "dodi", "encoding": "utf-8"}
    xml = b"".join(export_document(plants, Access.everything(), parameters).chunks)
    paper = store(xml, "paper.xml")

    def term(label):
        return node(label, document=paper)

    before, nid = identities(paper), term("Yew").nid
    edits = [
        move_term(paper, term("Yew").pk, term("Mint").pk, "after"),
        add_term(paper, term("Oaks").pk, "Cork"),
        rename_term(paper, term("Herbs").pk, "Others"),
    ]
    assert tree(paper) == "0Plants 1Trees 2Oaks 3Holm 3Cork 1Others 2* 3Mint 3Yew"
    assert (term("Yew").nid, term("Yew").etid) == (nid, term("Others").nid)
    assert check_store() == []
    for edit in reversed(edits):
        undo_edit(paper, edit.pk)
    assert identities(paper) == before


@pytest.mark.parametrize(
    ("act", "words"),
    [
        (lambda d: move_term(d, node("Trees").pk, node("Holm").pk), "below it"),
        (lambda d: move_term(d, node("Yew").pk, node("Plants").pk, "after"), "beside the root"),
        (lambda d: remove_term(d, node("Plants").pk), "root cannot"),
        (lambda d: remove_term(d, node("Yew").parent_id), "dummy"),
        (lambda d: rename_term(d, node("Yew").pk, " "), "needs a label"),
        (lambda d: add_term(d, node("Yew").pk, "a\x01"), "control"),
        (lambda d: add_term(d, node("Yew").pk, "a" * 201), "at most 200"),
        (lambda d: add_term(store("<r/>", "r.xml"), node("Yew").pk, "a"), "not a classification"),
        (lambda d: add_term(store("<level_a/>", "r.xml"), node("Yew").pk, "a"), "no such"),
    ],
)
def test_refusals(plants, act, words):
    before = identities(plants)
    with pytest.raises(InputError, match=words):
        act(plants)
    assert identities(plants) == before
