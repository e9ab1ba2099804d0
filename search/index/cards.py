"""What a hit shows of a shard's documents, unpacked: their XML, outline nodes and anchors.

The cards hold hidden parts too. Like the database's rows, they are asked only for what a view has.
"""

from bisect import bisect_left
from typing import Any

import numpy as np
import orjson

from core.files.mapped import Arrays
from documents.profiles.anchors import anchor_in
from documents.storage.flags import ANCHORED
from documents.storage.markup import read_tag
from documents.storage.partition_rows import read_packed
from search.index.assembly import Assembly
from search.index.xml_text import XmlText
from search.storage.hits import NodeRow, read_all_nodes, read_document_rows


class _Records:
    """JSON values, by a document's key and an element's id."""

    def __init__(self, arrays: Arrays, name: str) -> None:
        parts = (arrays[f"{name}.{part}"].data for part in ("keys", "starts", "content"))
        self._keys, self._starts, self._content = parts

    def get(self, document: int, element: int) -> Any:
        at = bisect_left(self._keys, key := document << 32 | element)
        if self._keys[at] != key:
            raise KeyError(element)
        return orjson.loads(self._content[self._starts[at] : self._starts[at + 1]])

    @staticmethod
    def packed(name: str, values: dict[tuple[int, int], Any]) -> Arrays:
        keys = sorted(values)
        encoded = [orjson.dumps(values[key]) for key in keys]
        return {
            f"{name}.keys": np.array([one << 32 | other for one, other in keys], dtype=np.int64),
            f"{name}.starts": np.cumsum([0, *map(len, encoded)], dtype=np.int64),
            f"{name}.content": np.frombuffer(b"".join(encoded), np.uint8),
        }


class Cards:
    def __init__(self, generation: int, arrays: Arrays) -> None:
        self.generation, self.documents, self.arrays = generation, arrays["documents"], arrays
        self._documents, self._generations = self.documents.data, arrays["generations"].data
        self.xml = XmlText(*map(arrays.__getitem__, XmlText._fields))
        self._nodes, self._anchors = _Records(arrays, "nodes"), _Records(arrays, "anchors")

    def holds(self, document: int, generation: int) -> bool:
        at = bisect_left(self._documents, document)
        is_there = at < len(self._documents) and self._documents[at] == document
        return is_there and self._generations[at] == generation

    def node(self, document: int, element: int) -> NodeRow:
        return NodeRow(*self._nodes.get(document, element))

    def anchor(self, document: int, element: int) -> str:
        """Of an element that is flagged as having one."""
        return self._anchors.get(document, element)


def make_cards(assembly: Assembly) -> Arrays:
    documents, rows = assembly.documents.tolist(), read_packed(assembly.text.partition_key.tolist())
    names = {row.key: row.anchor_names for row in read_document_rows(documents)}
    anchors: dict[tuple[int, int], str] = {}
    for row in rows:
        partition = row.unpack()
        for index in np.flatnonzero(partition.flags & ANCHORED).tolist():
            anchor = anchor_in(read_tag(partition.start_tag(index)), names[row.document])
            anchors[row.document, partition.ids.item(index)] = anchor
    nodes = {key: tuple(node) for key, node in read_all_nodes(documents).items()}
    return {
        "documents": assembly.documents,
        "generations": assembly.generations,
        **XmlText.of(rows)._asdict(),
        **_Records.packed("nodes", nodes),
        **_Records.packed("anchors", anchors),
    }
