"""A stored document beside an lxml tree that gets the same edits."""

from copy import deepcopy

from lxml import etree

from documents.editing import edit_document, undo_edit
from documents.models import OutlineNode
from documents.storage.partition_rows import load_skeleton
from search.index.audit import check_store
from tests.support import canonical, exported, store


def outline_of(document):
    nodes = OutlineNode.objects.filter(document=document).order_by("lft")
    return list(nodes.values_list("label", "code", "level", "dummy_id"))


def identities(document):
    """What must come back when an edit is undone."""
    document.refresh_from_db()
    nodes = OutlineNode.objects.filter(document=document).order_by("lft")
    return (
        exported(document),
        load_skeleton(document).ids.tolist(),
        list(nodes.values_list("pk", "element", "nid", "etid", "label", "level")),
    )


def detach(element):
    parent, previous = element.getparent(), element.getprevious()
    if element.tail and previous is None:
        parent.text = (parent.text or "") + element.tail
    elif element.tail:
        previous.tail = (previous.tail or "") + element.tail
    element.tail = None
    parent.remove(element)


def attach(new, operation, element):
    if operation == "append":
        element.append(new)
        return
    parent = element.getparent()
    if operation == "insert_after":
        new.tail, element.tail = element.tail, None
    parent.insert(parent.index(element) + (operation == "insert_after"), new)


class Mirror:
    def __init__(self, xml, **options):
        self.root = etree.fromstring(xml)
        self.document = store(xml, **options)
        self._past = []

    def elements(self):
        return list(self.root.iter(etree.Element))

    def id_of(self, element):
        return load_skeleton(self.document).ids.item(self.elements().index(element))

    def record(self, make_edit):
        before = deepcopy(self.root), identities(self.document)
        edit = make_edit()
        self._past.append((edit, *before))
        return edit

    def edit(self, operation, element, xml=""):
        key = self.id_of(element)
        edit = self.record(lambda: edit_document(self.document, operation, key, xml))
        if operation == "remove":
            detach(element)
        elif operation != "replace":
            attach(etree.fromstring(xml), operation, element)
        elif element is self.root:
            self.root = etree.fromstring(xml)
        else:
            attach(etree.fromstring(xml), "insert_after", element)
            detach(element)
        return edit

    def undo(self):
        """The latest edit that still stands."""
        if self._past:
            edit, self.root, before = self._past.pop()
            undo_edit(self.document, edit.pk)
            assert identities(self.document) == before

    @property
    def xml(self):
        return etree.tostring(self.root, encoding="unicode")

    def check(self):
        assert canonical(exported(self.document)) == canonical(self.xml)
        assert check_store() == []
