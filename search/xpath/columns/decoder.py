"""Turns documents' XML into columns with an entry for each of XPath's nodes, in document order.

Attributes follow their element, as if they were its first children. All text nodes lie end to end
in `content`, so an element's string value is one slice of it. After them come the values of the
*valued* nodes: attributes, comments and processing instructions.
"""

import json
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from enum import IntEnum

import numpy as np
from django.utils.translation import gettext as _

from core import limits
from core.arrays import Ints, narrowed, offsets, ranges, tree_from_depths
from core.errors import LimitError
from core.files.mapped import Arrays
from core.processes.allowance import pace
from core.processes.slow_queue import Work
from documents.storage.markup import ASIDE, CLOSE, OPEN, read_tag, split_markup, unescape
from search.xpath.columns.characters import Characters, rank_continuations
from search.xpath.columns.strings import Strings
from search.xpath.namespaces import XML

CHUNK_LENGTH = 200_000
# Offsets have 32 bits.
LARGEST_BYTES = 1024 * limits.MB
# XML cannot hold these characters.
_END, _DOCUMENT = "\0", "\1"
_LITERAL = r""""[^"]*"|'[^']*'"""
_ASIDE = r"<!--.*?-->|<\?.*?\?>"
_OUTSIDE_ROOT = re.compile(
    rf"<\?xml\s.*?\?>|({_ASIDE})"
    rf"|<!DOCTYPE(?:{_LITERAL}|\[(?:{_ASIDE}|{_LITERAL}|[^\]])*+\]|[^>])*+>",
    re.DOTALL,
)


class NodeKind(IntEnum):
    DOCUMENT, ELEMENT, TEXT, ATTRIBUTE, COMMENT, INSTRUCTION = range(6)


def decode(documents: Iterable[Iterator[str]]) -> Arrays:
    """Each document is as `Content.document_xml` gives it."""
    decoder = _Decoder()
    held: list[str] = []
    length = 0
    for document in documents:
        for part in _with_document_node(document):
            if length > CHUNK_LENGTH and part.startswith("<"):
                pace(Work.QUERY)
                decoder.add("".join(held))
                held, length = [], 0
            held.append(part)
            length += len(part)
    decoder.add("".join(held))
    return decoder.finish()


def _with_document_node(document: Iterator[str]) -> Iterator[str]:
    def asides(xml: str) -> str:
        return re.sub("\r\n?", "\n", "".join(_OUTSIDE_ROOT.findall(xml)))

    last = f"<{_DOCUMENT}>{asides(next(document))}"
    for part in document:
        yield last
        last = part
    yield f"{asides(last)}</{_DOCUMENT}>"


class _Decoder:
    def __init__(self) -> None:
        self._names: dict[tuple[int, str], int] = {(NodeKind.TEXT, ""): 0}
        self._columns: dict[str, list[Ints]] = defaultdict(list)
        # By prefix: each element that declares it, and the namespace.
        self._declarations: dict[str, list[tuple[int, str]]] = defaultdict(list)
        self._count = self._depth = self._bytes = 0

    def add(self, xml: str) -> None:
        """XML that starts with a tag. It need not be balanced."""
        texts, tags, tag = split_markup(xml)
        names: list[int] = []
        read = [self._read(text, names) for text in tags]
        kinds, counts, values, declarations = zip(*read, strict=True)

        text_length = self._keep("text", unescape(_END.join(texts)) + _END)
        value_length = self._keep("values", "".join(map(values.__getitem__, tag.tolist())))
        kind, count = np.array(kinds)[tag], np.array(counts, dtype=np.int32)[tag]
        depth_after = self._depth + np.cumsum((kind == OPEN).astype(np.int16) - (kind == CLOSE))
        has_text = text_length > 0
        first = offsets(count + has_text)

        name = np.zeros(first[-1], dtype=np.int32)
        name[ranges(first[:-1], count)] = np.array(names)[ranges(offsets(counts)[tag], count)]
        depth = (depth_after + (kind != OPEN)).astype(np.int16).repeat(count + has_text)
        depth[first[:-1][count > 0]] -= 1
        depth[first[1:][has_text] - 1] = depth_after[has_text]
        for event in np.flatnonzero(np.array(list(map(bool, declarations)))[tag]).tolist():
            for prefix, uri in declarations[tag[event]]:
                self._declarations[prefix].append((self._count + first.item(event), unescape(uri)))
        self._columns["name"].append(name)
        self._columns["depth"].append(depth)
        self._columns["text_length"].append(text_length[has_text])
        self._columns["value_length"].append(value_length)
        self._count, self._depth = self._count + len(name), depth_after.item(-1)

    def _read(self, text: str, names: list[int]) -> tuple[int, int, str, tuple]:
        """The tag's kind, its number of nodes, their values and its declarations."""
        tag, known = read_tag(text), self._names
        if tag.kind == CLOSE:
            return CLOSE, 0, "", ()
        if tag.kind == ASIDE:
            if text[1] == "!":
                name, value = (NodeKind.COMMENT, ""), text[4:-3]
            else:
                target, *rest = re.split("[ \t\r\n]+", text[2:-2], maxsplit=1)
                name, value = (NodeKind.INSTRUCTION, target), "".join(rest)
            names.append(known.setdefault(name, len(known)))
            return ASIDE, 1, value + _END, ()
        is_document = tag.name == _DOCUMENT
        name = (NodeKind.DOCUMENT, "") if is_document else (NodeKind.ELEMENT, tag.qualified_name)
        names.append(known.setdefault(name, len(known)))
        values, attribute = "", NodeKind.ATTRIBUTE
        for key, value in tag.attributes:
            names.append(known.setdefault((attribute, key), len(known)))
            values += value + _END
        return tag.kind, 1 + len(tag.attributes), unescape(values), tag.declarations

    def _keep(self, column: str, ended: str) -> Ints:
        """Takes strings that each have an end mark, and gives their lengths in bytes."""
        encoded = ended.encode()
        self._bytes += len(encoded)
        if self._bytes > LARGEST_BYTES:
            cause = _("This XPath needs the documents’ text, and it is over %d MB.")
            raise LimitError(cause % (LARGEST_BYTES // limits.MB))
        self._columns[column].append(np.frombuffer(encoded.replace(b"\0", b""), np.uint8))
        ends = np.flatnonzero(np.frombuffer(encoded, np.uint8) == 0)
        return (np.diff(ends, prepend=-1) - 1).astype(np.int32)

    def finish(self) -> Arrays:
        def column(*keys: str) -> Ints:
            return np.concatenate([part for key in keys for part in self._columns.pop(key)])

        name, content = column("name"), column("text", "values")
        kind = np.array([kind for kind, _name in self._names], dtype=np.uint8)[name]
        parent, end = tree_from_depths(column("depth"))[:2]
        length = np.zeros(len(name), dtype=np.int32)
        texts = np.flatnonzero(kind == NodeKind.TEXT).astype(np.int32)
        length[texts] = column("text_length")
        text_start = offsets(length)
        digests = Strings(Characters(content), text_start[texts], text_start[texts + 1]).digests()
        name, names = self._with_namespaces(name, end)
        masks, ranks = rank_continuations(content)
        return {
            "names": np.frombuffer(json.dumps(names).encode(), np.uint8),
            "name": narrowed(name),
            "kind": kind,
            "parent": parent,
            "end": end,
            "roots": np.flatnonzero(kind == NodeKind.DOCUMENT).astype(np.int32),
            "elements": np.flatnonzero(kind == NodeKind.ELEMENT).astype(np.int32),
            "valued": np.flatnonzero(kind >= NodeKind.ATTRIBUTE).astype(np.int32),
            "text_start": text_start,
            "value_start": offsets(column("value_length")) + text_start[-1],
            "by_digest": texts[digests.argsort(kind="stable")],
            "digest_start": offsets(np.bincount(digests)),
            "content": content,
            "masks": masks,
            "ranks": ranks,
        }

    def _with_namespaces(self, name: Ints, end: Ints) -> tuple[Ints, list[tuple[int, str, str]]]:
        """Numbers the names again, each as its kind, its qualified name and its namespace."""
        written = list(self._names)
        names = [(kind, one, XML if one.startswith("xml:") else "") for kind, one in written]
        prefixed = defaultdict(list)
        for number, (kind, one) in enumerate(written):
            if kind == NodeKind.ELEMENT or (kind == NodeKind.ATTRIBUTE and ":" in one):
                prefixed[one.rpartition(":")[0]].append(number)
        for prefix in prefixed.keys() & self._declarations.keys():
            pace(Work.QUERY)
            nodes = np.flatnonzero(np.isin(name, prefixed[prefix], kind="table"))
            declaring, declared = zip(*self._declarations[prefix], strict=True)
            uris = {uri: number for number, uri in enumerate(dict.fromkeys(("", *declared)))}
            lows, highs = nodes.searchsorted(np.array([declaring, end.take(declaring)])).tolist()
            uri = np.zeros(len(nodes), dtype=np.int64)
            for low, high, one in zip(lows, highs, declared, strict=True):
                uri[low:high] = uris[one]
            pairs, inverse = np.unique(uri * len(written) + name[nodes], return_inverse=True)
            name[nodes] = len(names) + inverse
            listed = list(uris)
            names += [(*written[one % len(written)], listed[one // len(written)]) for one in pairs]
        return name, names
