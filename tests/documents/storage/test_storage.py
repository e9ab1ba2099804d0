import random

import numpy as np
import pytest
from lxml import etree

from core.arrays import tree_from_depths
from core.packing import pack_arrays, pack_text, unpack_arrays, unpack_text
from documents.access.content import Content
from documents.access.descriptions import describe_element
from documents.access.rules import Access
from documents.importer import apply_profile
from documents.models import OutlineNode, Partition
from documents.profiles.profile import Profile
from tests import generated
from tests.support import canonical, exported, find, store

pytestmark = pytest.mark.django_db

AWKWARD = """<?xml version="1.0"?>
<!DOCTYPE r [<!ENTITY who "Ann &amp; Bo">]>
<?before it?><!-- <first> -->
<r xmlns="urn:one" xmlns:x="urn:x" xmlns:only="urn:attribute">
  <a only:key="a&#10;b &quot;c&quot; &gt; d/">&who;&#13; <![CDATA[<raw> & ]]> 𝒳</a>
  <b xmlns="urn:two"><c xmlns=""><x:d/></c><?inside a > b?><!-- </b> --></b>
</r>
<!-- last -->"""


def element_xml(document, element):
    return "".join(Content(document, Access.everything()).element_xml(element))


def exclusive(element):
    return etree.tostring(element, method="c14n", exclusive=True, with_comments=True)


def test_an_export_is_canonically_equal_to_its_source():
    assert canonical(exported(store(AWKWARD))) == canonical(AWKWARD)


def test_a_subtree_carries_its_namespaces():
    document = store(AWKWARD)
    for key, element in enumerate(etree.fromstring(AWKWARD.encode()).iter(etree.Element), 1):
        alone = etree.fromstring(element_xml(document, key))
        assert exclusive(alone) == exclusive(element)
        assert {prefix: uri for prefix, uri in element.nsmap.items() if uri} == {
            prefix: uri for prefix, uri in alone.nsmap.items() if uri
        }


@pytest.mark.parametrize("seed", range(6))
def test_every_element_is_as_lxml_has_it(small_partitions, seed):
    root = generated.article(random.Random(seed), sections=5)
    document = store(generated.text_of(root))
    assert canonical(exported(document)) == canonical(generated.text_of(root))
    ids = {element: key for key, element in enumerate(root.iter(etree.Element), 1)}
    content = Content(document, Access.everything())
    for element, key in ids.items():
        assert element_xml(document, key) == etree.tostring(element, encoding=str, with_tail=False)
        described = describe_element(content, key)
        assert root.xpath(described["path"]) == [element]
        assert described["parent"] == ids.get(element.getparent())
        assert described["next"] == ids.get(next(element.itersiblings(etree.Element), None))
        earlier = element.itersiblings(etree.Element, preceding=True)
        assert described["previous"] == ids.get(next(earlier, None))
        assert described["depth"] == len(list(element.iterancestors()))
        assert described["level"] == len(element.xpath("ancestor-or-self::sec"))


def test_partitions_stay_small_however_large_a_subtree_is():
    records = "".join(f"<record><name>number {n}</name></record>" for n in range(6000))
    document = store(f"<all><group>{records}</group><end/></all>")
    stored = Partition.objects.filter(document=document).values_list("xml", flat=True)
    sizes = [len(unpack_text(xml)) for xml in stored]
    assert 5 < len(sizes) < 12
    assert max(sizes) <= 32_000


@pytest.mark.parametrize("seed", range(4))
def test_a_file_read_in_steps_is_stored_like_one_read_whole(small_partitions, monkeypatch, seed):
    chance = random.Random(seed)
    root = generated.article(chance)
    for _ in range(25):
        generated.add_section(chance, root[1], 3)
    xml = generated.text_of(root)
    whole = store(xml, "whole.xml")
    monkeypatch.setattr("documents.outline.windows.STEP_BYTES", 700)
    monkeypatch.setattr("documents.importer.batch.SEGMENT_SIZE", 3000)
    stepped = store(xml, "stepped.xml")

    def state(document):
        nodes = OutlineNode.objects.filter(document=document).order_by("lft")
        hits = find('oak "elm fir"', document=document.name, unit="smallest")["results"]
        return (
            exported(document),
            list(nodes.values_list("label", "level", "element", "nid")),
            sorted((hit["element"], hit["snippet"]) for hit in hits),
        )

    assert state(stepped) == state(whole)


def test_another_profile_keeps_the_xml_and_the_nodes_that_remain():
    xml = generated.text_of(generated.article(random.Random(3), sections=5))
    document = store(xml)
    real = OutlineNode.objects.exclude(dummy_id=1)
    before = set(real.values_list("pk", "element", "nid"))
    apply_profile(document, Profile.from_json(document.profile | {"aligned": True}))
    assert canonical(exported(document)) == canonical(xml)
    assert document.dummy_count > 0
    assert set(real.values_list("pk", "element", "nid")) == before


@pytest.mark.parametrize("seed", range(20))
def test_a_tree_follows_from_its_depths(seed):
    chance = random.Random(seed)
    depths = [0]
    for _ in range(chance.randint(0, 40)):
        depths.append(chance.randint(0, depths[-1] + 1))
    tree = tree_from_depths(np.array(depths))
    for at, depth in enumerate(depths):
        assert tree.parent[at] == max((i for i in range(at) if depths[i] < depth), default=-1)
        later = (i for i in range(at + 1, len(depths)) if depths[i] <= depth)
        assert tree.end[at] == next(later, len(depths))


def test_packed_arrays_come_back():
    arrays = {"wide": np.array([-1, 0, 2**31 - 1]), "narrow": np.array([0, 255], dtype=np.uint8)}
    facts, unpacked = unpack_arrays(pack_arrays({"이름": 1}, arrays))
    assert facts == {"이름": 1}
    assert {name: array.tolist() for name, array in unpacked.items()} == {
        "wide": [-1, 0, 2**31 - 1],
        "narrow": [0, 255],
    }


def test_a_later_format_is_refused():
    with pytest.raises(ValueError, match="later release"):
        unpack_text(b"\x02" + pack_text("text")[1:])
