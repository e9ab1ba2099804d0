"""Random finding aids, edits and grants, against a plain reading of the XML with lxml."""

import random
import re
from itertools import count

import pytest
from lxml import etree

from documents.access.content import Content
from documents.access.rules import Access
from documents.editing import edit_document, undo_edit
from documents.models import Grant
from documents.storage.partition_rows import load_skeleton
from search.index.audit import check_store
from tests.documents.access.aids import aid, grant_down_to, part, visitor
from tests.support import exported, find, store

pytestmark = pytest.mark.django_db

ORDER = ["collection", "series", "subseries", "file", "item"]
WORD = re.compile(r"w\d+x")


class Writer:
    def __init__(self, seed):
        self.random, self._numbers = random.Random(seed), count()

    def word(self):
        return f"w{next(self._numbers)}x"

    def mark(self):
        return ' audience="internal"' * (self.random.random() < 0.2)

    def text(self):
        tag, space = self.random.choice(["emph", "persname", "lb"]), self.random.choice(["", " "])
        mark = self.mark()
        space = space if mark else " "
        return f"{self.word()}{space}<{tag}{mark}>{self.word()}</{tag}>{space}{self.word()}"

    def note(self):
        return f"<odd{self.mark()}><p>{self.text()}</p></odd>"

    def part(self, depth=0):
        below = [self.part(depth + 1) for _ in range(self.random.randrange(3 - depth))]
        level = self.random.choice([*ORDER[1:], *ORDER[1:3], "", "bundle"])
        more = self.mark() + f' id="{self.word()}"' * self.random.randrange(2)
        return part(level, self.text(), self.note(), *below, more=more)


def expected_words(root, ids, limit, tops):
    def shown(element):
        chain = [element, *element.iterancestors()]
        kinds = [one.get("level") for one in chain if one.tag == "c"]
        return (
            not any(one.get("audience") for one in chain)
            and (tops is None or any(ids[one] in tops for one in chain))
            and (limit is None or all(one in ORDER[: ORDER.index(limit) + 1] for one in kinds))
        )

    visible = list(filter(shown, root.iter()))
    text = {word for one in visible for word in WORD.findall(" ".join(one.xpath("text()")))}
    return text, {one.get("id") for one in visible} - {None}, {ids[one] for one in visible}


def compare(document, chance):
    root = etree.fromstring(exported(document).encode())
    ids = dict(zip(root.iter(), load_skeleton(document).ids.tolist(), strict=True))
    real = list(document.nodes.exclude(element=None))
    limit = chance.choice([None, *ORDER[1:]])
    tops = chance.choice([None, None, chance.sample(real, min(3, len(real)))])
    Grant.objects.all().delete()
    grant_down_to(document.collection, limit, tops)
    words, anchors, elements = expected_words(
        root, ids, limit, tops and {top.element for top in tops}
    )
    access = visitor()
    if not elements:
        assert not access.documents().exists()
        return
    assert set(WORD.findall(exported(document, access))) == words | anchors
    nodes = access.nodes()
    assert {one.element for one in nodes} - {None} == elements & {one.element for one in real}
    assert set(WORD.findall(" ".join(one.label for one in nodes))) <= words
    for element in chance.sample(sorted(elements), min(2, len(elements))):
        assert set(WORD.findall("".join(Content(document, access).element_xml(element)))) <= (
            words | anchors
        )
    answer = find("w*", access, facets=True)
    assert set(WORD.findall(str(answer))) <= words | anchors
    assert set(WORD.findall(" ".join(hit["snippet"] for hit in answer["results"]))) == words


@pytest.mark.parametrize("seed", range(5))
def test_a_visitor_gets_just_what_the_marks_and_the_grant_leave(seed, small_partitions):
    writer = Writer(seed)
    chance = writer.random
    parts = [writer.part() for _ in range(4)]
    document = store(aid(*parts, title=writer.text(), front=writer.note()), private=True)
    for _step in range(7):
        compare(document, chance)
        skeleton = load_skeleton(document)
        ordinal = chance.choice([at for at in range(1, len(skeleton)) if skeleton.tag(at) != "did"])
        element, tag = skeleton.ids.item(ordinal), skeleton.tag(ordinal)
        xml = "".join(Content(document, Access.everything()).element_xml(element))
        changed = etree.fromstring(xml)
        if changed.attrib.pop("audience", None) is None:
            changed.set("audience", "internal")
        action = chance.choice(["mark", "kind", "id", "insert", "remove"]) if tag == "c" else "mark"
        if action in ("kind", "id"):
            changed = etree.fromstring(xml)
            changed.set(*(("id", writer.word()) if action == "id" else ("level", "series")))
        if tag == "emph" or tag in ("persname", "lb"):
            changed.text = f" {changed.text.strip()} "
        operation, typed = {
            "insert": ("insert_after", writer.part()),
            "remove": ("remove", ""),
        }.get(action, ("replace", etree.tostring(changed, encoding="unicode")))
        Grant.objects.all().delete()
        edit = edit_document(document, operation, element, typed)
        if chance.random() < 0.2:
            undo_edit(document, edit.pk)
        assert check_store() == []
