"""The columns of some documents."""

import json
from typing import NamedTuple

import numpy as np

from core.arrays import EMPTY, Ints, Mask, marked
from core.compiled.ordered import places_among
from core.files.mapped import Arrays
from search.xpath.columns.characters import Characters
from search.xpath.columns.decoder import NodeKind
from search.xpath.columns.strings import Strings
from search.xpath.tree import Kind, Step

KIND_NAMES = {
    NodeKind.ELEMENT: "element",
    NodeKind.ATTRIBUTE: "attribute",
    NodeKind.TEXT: "text",
    NodeKind.COMMENT: "comment",
    NodeKind.INSTRUCTION: "processing-instruction",
}


class Names(NamedTuple):
    """Of each distinct name."""

    kind: Ints
    parts: dict[str, Strings]  # By the function that gives them.


class NodeTable:
    def __init__(self, arrays: Arrays) -> None:
        """`arrays` are the decoder's, with the key and the generation of each document."""
        self.documents, self.generations = arrays["documents"], arrays["generations"]
        self.name, self.kind = arrays["name"], arrays["kind"]
        self.parent, self.end = arrays["parent"], arrays["end"]
        self.roots, self.elements = arrays["roots"], arrays["elements"]
        self.first_element = self.elements.searchsorted(self.roots).astype(np.int32)
        self._valued, self._value_start = arrays["valued"], arrays["value_start"]
        self._text_start = arrays["text_start"]
        self._by_digest, self._digest_start = arrays["by_digest"], arrays["digest_start"]
        self._characters = Characters(arrays["content"], (arrays["masks"], arrays["ranks"]))
        kinds, qualified, uris = zip(*json.loads(arrays["names"].tobytes()), strict=True)
        local = [name.rpartition(":")[2] for name in qualified]
        parts = {"name": qualified, "local-name": local, "namespace-uri": uris}
        self.names = Names(np.array(kinds), {key: Strings.of(one) for key, one in parts.items()})
        self._numbers: dict[tuple[str, str], list[int]] = {}
        for part, texts in parts.items():
            for number, text in enumerate(texts):
                self._numbers.setdefault((part, text), []).append(number)

    def passing(self, step: Step) -> Mask:
        """Which names pass the step's node test."""
        test, kinds = step.test, self.names.kind
        if isinstance(test, Kind):
            wanted = {"name": test.target.text if test.target else None}
            named = [kind.value for kind, name in KIND_NAMES.items() if name == test.name]
            passing = kinds == named[0] if named else np.ones(len(kinds), dtype=bool)
        else:
            wanted = {"local-name": test.local, "namespace-uri": test.namespace}
            principal = NodeKind.ATTRIBUTE if step.axis == "attribute" else NodeKind.ELEMENT
            passing = kinds == principal.value
        for part, text in wanted.items():
            if text is not None:
                numbers = np.array(self._numbers.get((part, text), []), dtype=np.int32)
                passing &= marked(numbers, len(kinds))
        return passing

    def possible_texts(self, value: str) -> Ints:
        """Sorted text nodes, among which is every one that has this value."""
        if not value:
            return EMPTY
        digest = Strings.of([value]).digests().item()
        bounds = self._digest_start.take([digest, digest + 1], mode="clip")
        return self._by_digest[slice(*bounds)]

    def strings(self, nodes: Ints) -> Strings:
        """Their string values."""
        start, stop = self._text_start.take(nodes), self._text_start.take(self.end.take(nodes))
        valued = np.flatnonzero(self.kind.take(nodes) >= NodeKind.ATTRIBUTE.value)
        at = places_among(self._valued, nodes.take(valued))
        start[valued], stop[valued] = self._value_start.take(at), self._value_start.take(at + 1)
        return Strings(self._characters, start, stop)
