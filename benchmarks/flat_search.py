"""tantivy on Dodi's blocks: the limit for keywords. It knows no tree, and makes no snippets."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import tantivy
from lxml import etree

from benchmarks import workloads
from benchmarks.asking import warm_median
from documents.access.content import Content
from documents.access.rules import Access
from documents.models import Document
from documents.storage.flags import BLOCK


def measure_tantivy() -> dict[str, Any]:
    schema = tantivy.SchemaBuilder()
    schema.add_text_field("text", tokenizer_name="en_stem")
    index = tantivy.Index(schema.build())
    writer = index.writer(heap_size=1_000_000_000, num_threads=1)  # So there is one segment.
    for document in Document.objects.all():
        for text in _blocks(Content(document, Access.everything())):
            writer.add_document(tantivy.Document(text=text))
    writer.commit()
    writer.wait_merging_threads()
    index.reload()
    searcher = index.searcher()

    def count(query: str) -> int:
        parsed = index.parse_query(query, ["text"], conjunction_by_default=True)
        found: Any = searcher.search(parsed, 10, count=True)
        return found.count

    return {
        query: {"ms": warm_median(partial(count, query)), "count": count(query)}
        for query in workloads.KEYWORD_SET
    }


def _blocks(content: Content) -> Iterator[str]:
    """The text of each block that has some of its own, with that of its inline markup."""
    root = etree.fromstring("".join(content.element_xml(None)))
    flags = zip(root.iter(etree.Element), content.skeleton.flags.tolist(), strict=True)
    blocks = dict.fromkeys(element for element, bits in flags if bits & BLOCK)

    def own(element: etree._Element) -> str:
        parts = [element.text or ""] if isinstance(element.tag, str) else []
        for child in element:
            parts += [" " if child in blocks else own(child), child.tail or ""]
        return "".join(parts)

    return filter(str.strip, map(own, blocks))
