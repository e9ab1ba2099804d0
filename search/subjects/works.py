"""The documents and records that have subjects or lack them, and their text."""

from collections.abc import Iterator
from typing import NamedTuple

from django.db.models import QuerySet
from lxml import etree

from documents.access.content import Content
from documents.access.fields import fields_by_element
from documents.access.rules import Access
from documents.models import Document, OutlineNode
from documents.rendering.excerpts import NAMESPACE, excerpts
from documents.storage.field_rows import read_documents_values, read_nodes_values

# Of a long work only the opening is read, which says what it is about.
OPENING_LENGTH = 20_000
_XML_LENGTH = 60_000


class Work(NamedTuple):
    node: OutlineNode
    subjects: list[str]


def works_in(documents: QuerySet[Document], access: Access) -> Iterator[Work]:
    """Each document, or each record of a file of records; and any part with its own subjects."""
    for key in list(documents.order_by("pk").values_list("pk", flat=True)):
        document = Document.objects.defer("prolog", "epilog").get(pk=key)
        if document.is_classification:
            continue
        elements = [element for _document, element in read_documents_values([key])]
        fields = fields_by_element(document, elements, access)
        nodes = access.nodes().filter(tree_id=key, element__isnull=False).order_by("lft")
        root = nodes.filter(level=0).first()
        has_records = bool(fields) and not (root and root.element in fields)
        for node in nodes if fields else nodes.filter(level=0):
            own = fields.get(node.source_element, {})
            is_record = bool(own) and root is not None and node.real_parent_id == root.pk
            if "subject" in own or (is_record if has_records else node == root):
                node.document = document
                yield Work(node, own.get("subject", []))


def text_of(node: OutlineNode, access: Access) -> str:
    """Its label, then its text without the subjects that it states, which would be the answer."""
    content = Content(node.document, access)
    excerpt = next(excerpts(content, access, content.node_span(node), _XML_LENGTH), None)
    if excerpt is None:
        return node.label
    stored = read_nodes_values(node.document_id, [node.source_element]).values()
    stating = {
        str(-source)
        for values in stored
        for name, _text, _tier, sources in values
        if name == "subject"
        for source in sources
        if source < 0
    }
    etree.strip_tags(excerpt.root, etree.Comment, etree.ProcessingInstruction)
    for element in list(excerpt.root.iter()):
        if element.get(f"{NAMESPACE}id") in stating:
            element.clear(keep_tail=True)
    words = " ".join(excerpt.root.itertext()).split()
    return f"{node.label}\n{' '.join(words)}"[:OPENING_LENGTH]
