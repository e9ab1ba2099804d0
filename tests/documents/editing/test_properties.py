"""After any edits, undos and renewals, a document is what a fresh import of it would be."""

import random
from copy import deepcopy

import pytest
from lxml import etree

from documents.access.rules import Access
from documents.editing import add_term, move_term, remove_term, rename_term, undo_edit
from documents.editing.undo import ConflictError
from documents.models import OutlineNode
from documents.outline.paper_form import level_tag
from search.index.audit import check_store
from search.index.merges import merge_what_is_due, renew_index
from search.models import Placement
from search.similarity.parameters import SimilarParameters
from search.similarity.service import similar
from search.xpath.parameters import XPathParameters
from search.xpath.service import query_structure
from tests import generated
from tests.documents.editing.mirror import Mirror, attach, detach, outline_of
from tests.support import find, store

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("small_partitions")]

QUERIES = ["oak", "elm fir", '"ash yew"', "note:birch -maple", "@kind=oak", "title:fir OR bi*"]
XPATHS = ["//sec/title", "//*[@kind='oak']//italic", "//*[.='oak']", "//c[c]", "/*/*/*"]
EXAMPLES = ["<sec><title>oak</title><p>elm fir</p></sec>", "<level_c>ash</level_c>"]
OPERATIONS = ["insert_before", "insert_after", "append", "replace", "remove"]


def seeds(quick, slow):
    return [*range(quick), *(pytest.param(n, marks=pytest.mark.slow) for n in range(quick, slow))]


def answers(collection):
    scope, access = {"collection": collection, "limit": 1000}, Access.everything()
    found = [find(query, collection=collection, unit="smallest") for query in QUERIES]
    found += [query_structure(XPathParameters.read({"q": q, **scope}), access) for q in XPATHS]
    found += [similar(SimilarParameters.read({"xml": xml, **scope}), access) for xml in EXAMPLES]
    return [
        [
            (hit["path"], hit["level"], hit["snippet"], round(hit["score"] or 0, 4))
            for hit in one["results"]
        ]
        for one in found
    ]


def assert_like_a_fresh_import(mirror):
    mirror.check()
    fresh = store(mirror.xml, collection="fresh", profile=mirror.document.profile["name"])
    assert outline_of(mirror.document) == outline_of(fresh)
    assert answers(mirror.document.collection.name) == answers("fresh")


def prose(chance):
    holder = etree.Element("holder")
    kind = chance.choice(["section", "section", "block", "title", "inline", "empty"])
    if kind == "section":
        return generated.add_section(chance, holder, 2)
    if kind == "block":
        return generated.add_block(chance, holder, 2)
    name = {"title": "title", "inline": "italic", "empty": chance.choice(["sec", "p"])}[kind]
    element = etree.Element(name)
    element.text = None if kind == "empty" else f" {generated.words(chance)} "
    return element


def component(chance, depth=2):
    element = etree.Element("c")
    etree.SubElement(etree.SubElement(element, "did"), "unittitle").text = generated.words(chance)
    for _ in range(chance.choice([0, 0, 1, 3]) if depth else 0):
        element.append(component(chance, depth - 1))
    return element


def finding_aid(chance):
    root = etree.fromstring(
        "<ead><archdesc><did><unittitle>Made up</unittitle></did></archdesc></ead>"
    )
    etree.SubElement(root[0], "dsc").extend(component(chance, 3) for _ in range(5))
    return root


def provision(chance):
    if chance.random() < 0.4:
        heading = f"제{chance.randint(1, 9)}{chance.choice('편장절')} {generated.words(chance)}"
        fields = f"<조문여부>전문</조문여부><조문내용>{heading}</조문내용>"
    else:
        number, text = chance.randint(1, 99), generated.words(chance)
        fields = f"<조문번호>{number}</조문번호><조문내용>{text}</조문내용>"
    return etree.fromstring(f"<조문단위>{fields}</조문단위>")


def statute(chance):
    root = etree.fromstring(
        "<법령><기본정보><법령명_한글>가상법</법령명_한글></기본정보><조문/></법령>"
    )
    root[1].extend(provision(chance) for _ in range(15))
    return root


def topic(chance, depth=1):
    """A DITA section is a node only while it has a title."""
    if chance.random() < 0.4:
        return etree.fromstring(f"<title>{generated.words(chance)}</title>")
    element = etree.Element(chance.choice(["section", "topic"]))
    element.extend(topic(chance, depth - 1) for _ in range(3 if depth else 0))
    for _ in range(chance.randint(0, 3)):
        generated.add_block(chance, element, 1)
    return element


def topics(chance):
    root = etree.Element("dita")
    root.extend(topic(chance, 2) for _ in range(4))
    return root


KINDS = {
    "article": (lambda chance: generated.article(chance, 5), prose, None),
    "finding aid": (finding_aid, lambda chance: component(chance, chance.randint(0, 1)), "c"),
    "statute": (statute, provision, "조문단위"),
    "topics": (topics, topic, None),
}


def corrected(chance, element, make):
    copy = deepcopy(element)
    part = chance.choice(list(copy.iter(etree.Element)))
    if chance.random() < 0.6:
        part.text = generated.words(chance) + " "
    else:
        part.append(make(chance))
    return copy


def random_edit(chance, mirror, make, favourite):
    elements = mirror.elements()
    if chance.random() < 0.8:
        elements = [one for one in elements if one.tag == favourite] or elements
    element, operation = chance.choice(elements), chance.choice(OPERATIONS)
    if element is mirror.root and operation != "append":
        operation, new = "replace", corrected(chance, element, make)
    elif operation == "replace" and chance.random() < 0.6:
        new = corrected(chance, element, make)
    else:
        new = make(chance)
    return mirror.edit(operation, element, etree.tostring(new, encoding=str, with_tail=False))


def upkeep(chance, mirror):
    roll = chance.random()
    if roll < 0.1:
        renew_index()
    elif roll < 0.5:
        merge_what_is_due(Placement.objects.get(document=mirror.document).shard_id)
    if chance.random() < 0.3:
        find("oak")  # So that later searches start from this view.


@pytest.fixture(autouse=True)
def no_threads(monkeypatch):
    monkeypatch.setattr("search.index.merges.QUICK", 10**9)


@pytest.mark.parametrize("seed", seeds(1, 20))
@pytest.mark.parametrize("kind", KINDS)
def test_edits_of_elements(kind, seed):
    chance = random.Random(seed)
    start, make, favourite = KINDS[kind]
    mirror = Mirror(generated.text_of(start(chance)))
    for _ in range(25):
        if chance.random() < 0.25:
            mirror.undo()
        else:
            random_edit(chance, mirror, make, favourite)
        upkeep(chance, mirror)
    assert_like_a_fresh_import(mirror)


def terms(chance, level=0):
    element = etree.Element(level_tag(level))
    element.text = generated.words(chance)
    for _ in range(chance.choice([0, 0, 2, 4] if level else [4]) if level < 3 else 0):
        element.append(terms(chance, level + 1))
    return element


def random_term_edit(chance, mirror):
    document, label = mirror.document, generated.words(chance)
    term, target = chance.choices(mirror.elements(), k=2)
    node, other = (document.nodes.get(element=mirror.id_of(one)).pk for one in (term, target))
    position = "inside" if target is mirror.root else chance.choice(["inside", "before", "after"])
    operation = {"inside": "append"}.get(position, f"insert_{position}")
    action = chance.choice(["add", "rename", "move", "move", "remove"])
    if action == "rename":
        code = chance.choice([None, "A1", "B2"])
        edit = mirror.record(lambda: rename_term(document, node, label, code))
        term.text = label
        term.attrib.update({"code": code} if code else {})
    elif action == "remove" and term is not mirror.root:
        edit = mirror.record(lambda: remove_term(document, node))
        detach(term)
    elif action == "move" and term not in (target, *target.iterancestors()):
        real = OutlineNode.objects.exclude(dummy_id=1).values_list("pk", "element", "nid")
        before = set(real)
        edit = mirror.record(lambda: move_term(document, node, other, position))
        assert set(real.all()) == before
        detach(term)
        attach(term, operation, target)
    else:
        edit = mirror.record(lambda: add_term(document, other, label, "", position))
        attach(etree.fromstring(f"<new>{label}</new>"), operation, target)
    for element in mirror.elements():
        element.tag = level_tag(len(list(element.iterancestors())))
    return edit


@pytest.mark.parametrize("seed", seeds(1, 20))
def test_edits_of_terms(seed):
    chance = random.Random(seed)
    mirror = Mirror(generated.text_of(terms(chance)))
    for _ in range(30):
        if chance.random() < 0.25:
            mirror.undo()
        else:
            random_term_edit(chance, mirror)
        upkeep(chance, mirror)
    assert_like_a_fresh_import(mirror)


@pytest.mark.parametrize("seed", seeds(1, 10))
def test_gaps_that_run_out_are_made_again(monkeypatch, seed):
    monkeypatch.setattr("documents.outline.writer.GAP", 200)
    monkeypatch.setattr("documents.importer.writer.POSITION_GAP", 1)
    monkeypatch.setattr("documents.editing.splice.POSITION_GAP", 1)
    chance = random.Random(seed)
    mirror = Mirror(generated.text_of(finding_aid(chance)))
    for _ in range(15):
        random_edit(chance, mirror, *KINDS["finding aid"][1:])
    assert_like_a_fresh_import(mirror)


@pytest.mark.parametrize("seed", seeds(2, 20))
def test_undoing_in_any_order_is_refused_or_leaves_a_sound_store(seed):
    chance = random.Random(seed)
    mirror = Mirror(generated.text_of(terms(chance) if seed % 2 else generated.article(chance, 5)))
    keys = [
        (
            random_term_edit(chance, mirror)
            if seed % 2
            else random_edit(chance, mirror, prose, None)
        ).pk
        for _ in range(12)
    ]
    undone = 0
    for _ in range(20):
        key = chance.choice(keys)
        try:
            keys.append(undo_edit(mirror.document, key).pk)
        except ConflictError:
            continue
        keys.remove(key)
        undone += 1
    assert undone
    assert check_store() == []
