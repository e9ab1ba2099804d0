from lxml import etree

from tests.thesaurus.formats.helpers import exported
from thesaurus.formats.levelled import NODES_PER_CONCEPT


def test_the_papers_tree_gets_its_three_dummies(load):
    table = (
        "level 1,level 2,level 3,level 4\n내과,호흡기질환,기관지염\n,,흉막염\n,,천식\n"
        ",소화기질환,위장,위하수증\n외과,치질\n,타박상"
    )
    root = etree.fromstring(exported(load(table, "인체").thesaurus, "dodi"))
    assert (root.tag, root.text, root.get("nid")) == ("level_a", "인체", "1")
    assert [node.text for node in root.xpath("//*[@dummy_id=1]")] == ["호흡기질환", "외과", "외과"]
    assert [node.tag for node in root.xpath("//*[@dummy_id=2]")] == ["level_e"] * 6
    assert root.xpath("//*[text()='치질']/@etid") == root.xpath("level_b[text()='외과']/@nid")


def test_a_branch_stands_under_each_broader_concept(load):
    table = "term,broader\nchest\norgan\nlung,chest|organ\nlobe,lung"
    root = etree.fromstring(exported(load(table).thesaurus, "dodi"))
    assert root.xpath("*/*/*/text()") == ["lobe", "lobe"]


def test_exponentially_many_paths_give_a_small_tree_with_every_concept(load):
    rows = [f"{side}{n},a{n - 1}|b{n - 1}" for n in range(1, 40) for side in "ab"]
    report = load("\n".join(["term,broader", "a0", "b0", *rows]))
    real = etree.fromstring(exported(report.thesaurus, "dodi")).xpath("//*[@nid>1]/text()")
    assert len(set(real)) == report.concepts == 80
    assert len(real) <= NODES_PER_CONCEPT * 80
