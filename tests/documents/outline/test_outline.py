import random

import numpy as np
import pytest
from lxml import etree

from core.arrays import tree_from_depths
from documents.access.rules import Access
from documents.export.service import ExportParameters, export_document
from documents.models import OutlineNode
from documents.outline.dummies import rename_dummy
from documents.outline.shape import DUMMY, LEAF, shape_tree
from tests.support import canonical, exported, grant, node, store
from thesaurus.curation.nodes import add_node_synonyms

pytestmark = pytest.mark.django_db

WORKED_TREE = """<level_a>인체
  <level_b>내과
    <level_c>호흡기질환<level_d>기관지염</level_d><level_d>흉막염</level_d><level_d>천식</level_d></level_c>
    <level_c>소화기질환<level_d>위장<level_e>위하수증</level_e></level_d></level_c>
  </level_b>
  <level_b>외과<level_c>치질</level_c><level_c>타박상</level_c></level_b>
</level_a>"""


def records(document):
    nodes = OutlineNode.objects.filter(document=document).order_by("lft")
    return list(nodes.values_list("label", "nid", "level", "etid", "dummy_id"))


def paper_form(document, **options):
    parameters = ExportParameters.read({"format": "dodi", **options})
    return b"".join(export_document(document, Access.everything(), parameters).chunks)


def test_the_worked_tree():
    document = store(WORKED_TREE)
    assert records(document) == [
        ("인체", 1, 0, 0, 0),
        ("내과", 2, 1, 1, 0),
        ("호흡기질환", 4, 2, 2, 0),
        ("호흡기질환", 0, 3, 4, 1),
        ("기관지염", 7, 4, 4, 2),
        ("흉막염", 8, 4, 4, 2),
        ("천식", 9, 4, 4, 2),
        ("소화기질환", 5, 2, 2, 0),
        ("위장", 6, 3, 5, 0),
        ("위하수증", 10, 4, 6, 2),
        ("외과", 3, 1, 1, 0),
        ("외과", 0, 2, 3, 1),
        ("외과", 0, 3, 3, 1),
        ("치질", 11, 4, 3, 2),
        ("타박상", 12, 4, 3, 2),
    ]
    assert (document.dummy_share, document.has_too_many_dummies) == (0.2, True)
    assert canonical(exported(document)) == canonical(WORKED_TREE)


def test_the_rows_are_an_mptt_tree():
    store(WORKED_TREE)
    assert [one.label for one in node("위하수증").get_ancestors()] == [
        "인체",
        "내과",
        "소화기질환",
        "위장",
    ]
    assert [one.label for one in node("내과").get_children()] == ["호흡기질환", "소화기질환"]
    assert node("외과").get_descendants().count() == node("외과").get_descendant_count() == 4


@pytest.mark.parametrize("seed", range(60))
def test_alignment_levels_the_leaves_and_removing_dummies_restores_the_tree(seed):
    chance = random.Random(seed)
    depths = [0]
    for _ in range(chance.randint(0, 30)):
        depths.append(chance.randint(1, depths[-1] + 1))
    shape = shape_tree(np.array(depths), aligned=True)
    assert set(shape.level[shape.kind == LEAF]) == {max(depths)}
    assert (shape.level[1:] == shape.level[shape.parent[1:]] + 1).all()
    real = np.flatnonzero(shape.kind != DUMMY)[1:]
    restored = dict(zip(shape.source[real], shape.source[shape.real_parent[real]], strict=True))
    assert restored == dict(list(enumerate(tree_from_depths(np.array(depths)).parent))[1:])
    chains = [
        (shape.real_parent[at], shape.level[at]) for at in np.flatnonzero(shape.kind == DUMMY)
    ]
    assert len(chains) == len(set(chains))


@pytest.mark.parametrize("encoding", ["utf-8", "euc-kr"])
def test_the_papers_form_reads_back_with_its_dummies_and_numbers(encoding):
    document = store(WORKED_TREE.replace("천식", "똠 &amp; é"))
    rename_dummy(OutlineNode.objects.get(dummy_id=1, level=2), "외상")
    OutlineNode.objects.filter(label="치질").update(nid=77)
    written = paper_form(document, encoding=encoding)
    assert etree.fromstring(written).getroottree().docinfo.encoding == encoding.upper()
    assert records(store(written, "again.xml")) == records(document)


def test_a_corrected_file_keeps_nodes_numbers_synonyms_and_dummy_names():
    document = store(WORKED_TREE)
    before = {label: (node(label).pk, node(label).nid) for label in ("천식", "기관지염", "치질")}
    add_node_synonyms(node("천식"), ["asthma"])
    rename_dummy(OutlineNode.objects.get(dummy_id=1, level=2), "외상")
    corrected = (
        WORKED_TREE.replace("<level_d>기관지염", "<level_d>감기</level_d><level_d>기관지염증")
        .replace("<level_c>치질</level_c>", "")
        .replace("<level_e>", "<level_e>치질</level_e><level_e>")
    )
    assert store(corrected).version == document.version + 1
    after = [(node(label).pk, node(label).nid) for label in ("천식", "기관지염증", "치질")]
    assert after == list(before.values())
    assert node("감기").nid == 13
    assert node("천식").links.get().concept.terms.filter(text="asthma").exists()
    assert OutlineNode.objects.get(is_renamed=True).label == "외상"


def test_a_grant_does_not_pass_to_another_node():
    tree = "<level_a>r<level_b>Series {}</level_b></level_a>"
    document = store(tree.format(1), private=True)
    granted = grant(document.collection, subtrees=[node("Series 1")])
    store(tree.format(2))
    assert not granted.subtrees.exists()


def test_mptt_may_not_write_the_tree():
    store(WORKED_TREE)
    moved, target = node("외과"), node("내과")
    before = list(OutlineNode.objects.values_list("pk", "lft", "rght"))
    for write in (moved.save, lambda: moved.move_to(target), OutlineNode.objects.rebuild):
        with pytest.raises(NotImplementedError):
            write()
    assert list(OutlineNode.objects.values_list("pk", "lft", "rght")) == before
