"""The nodes that an evaluation walks: a view's elements alone, or all the nodes of some documents.

The first needs nothing but the index. Where it cannot answer, it asks for the second.
"""

import numpy as np

from core.arrays import EMPTY, Ints, Mask, gaps, joined
from core.compiled.ordered import places_among
from documents.storage.flags import SPANS
from search.index.keys import namespace_key
from search.index.view import View
from search.xpath.axes import members
from search.xpath.columns.decoder import NodeKind
from search.xpath.columns.strings import Strings
from search.xpath.columns.table import KIND_NAMES, NodeTable
from search.xpath.paths import PathTable
from search.xpath.tree import ANY_NODE, Kind, Name, Step
from search.xpath.worker import LONGEST_SHOWN, Item, shown


class NeedsColumnsError(Exception):
    pass


class ElementForest:
    """Its nodes are the view's ordinals."""

    def __init__(self, view: View, documents: Mask) -> None:
        """It answers only for these of the view's documents."""
        self.view, self.documents, self.paths = view, documents, view.derived(PathTable)
        self.seeds: dict[tuple[Step, ...], Ints | None] = {}
        skeleton = view.skeleton
        self.parent, self.end, self.roots = skeleton.parent, skeleton.end, skeleton.roots

    def from_elements(self, ordinals: Ints) -> Ints:
        """The nodes of those that are in its documents."""
        if self.documents.all():
            return ordinals
        return ordinals[self.documents.take(self.paths.document_of.take(ordinals))]

    def holders(self, nodes: Ints) -> Ints:
        """The ordinal of the element that each is or lies in; outside all, of the root element."""
        return nodes

    def places(self, nodes: Ints) -> Ints:
        """Of their documents, among the view's."""
        return self.paths.document_of.take(nodes)

    def are(self, kind: NodeKind, nodes: Ints) -> Mask:
        return np.full(len(nodes), kind == NodeKind.ELEMENT)

    def passing(self, nodes: Ints, step: Step) -> Ints:
        """Those of the sorted nodes that pass the step's node test."""
        test, skeleton = step.test, self.view.skeleton
        if not isinstance(test, Name):
            if test == ANY_NODE and step.axis in ("parent", "self"):
                return nodes
            raise NeedsColumnsError
        if test.local is not None:
            named = self.paths.named(test.local)
            nodes = (
                nodes[skeleton.name.take(nodes) == self.paths.name[named[0]]]
                if len(named)
                else EMPTY
            )
        if test.namespace:
            is_inside = members(nodes, self.view.elements(namespace_key(test.namespace)))
            # The bare ancestor of a visible part has no keys.
            if (skeleton.flags[nodes[~is_inside]] & SPANS).any():
                raise NeedsColumnsError
            nodes = nodes[is_inside]
        return nodes

    def between(self, low: int, high: int, step: Step) -> Ints:
        """The nodes of a range that pass the step's node test."""
        raise NeedsColumnsError

    def possible_texts(self, value: str) -> Ints:
        """Sorted text nodes, among which is every one that has this value."""
        raise NeedsColumnsError

    def attributes(self, nodes: Ints) -> Ints:
        raise NeedsColumnsError

    def document_nodes(self, nodes: Ints) -> Ints:
        raise NeedsColumnsError

    def strings(self, nodes: Ints, function: str = "string") -> Strings:
        """Their string values, or what `name` or its like gives."""
        raise NeedsColumnsError

    def count_by_document(self, nodes: Ints) -> Ints:
        """How many of the sorted nodes each of the view's documents has."""
        counts = np.zeros(len(self.documents), dtype=np.int64)
        found = gaps(nodes.searchsorted(self.roots), len(nodes))
        counts[self.places(self.roots[found > 0])] = found[found > 0]
        return counts

    def items(self, nodes: Ints) -> list[Item]:
        return [Item()] * len(nodes)


class NodeForest(ElementForest):
    """Its nodes are those of a table, which may hold other documents than the view does."""

    def __init__(self, view: View, documents: Mask, table: NodeTable) -> None:
        super().__init__(view, documents)
        self._table = table
        self.parent, self.end, self.roots = table.parent, table.end, table.roots
        own = table.documents.searchsorted(view.documents)
        # From ordinals to the table's elements, by the view's document.
        self._shift = table.first_element.take(own, mode="clip") - view.skeleton.roots
        self._is_shifted = bool(self._shift[documents].any())
        self._is_served = np.zeros(len(table.documents), dtype=bool)
        self._is_served[own[documents]] = True
        self._place = view.documents.searchsorted(table.documents)

    def from_elements(self, ordinals: Ints) -> Ints:
        ordinals = super().from_elements(ordinals)
        if self._is_shifted:
            ordinals = ordinals + self._shift.take(self.paths.document_of.take(ordinals))
        return self._table.elements.take(ordinals)

    def holders(self, nodes: Ints) -> Ints:
        above = self.parent.take(nodes)
        holders = np.where(self.are(NodeKind.ELEMENT, nodes) | (above < 0), nodes, above)
        found = places_among(self._table.elements, holders)
        return found - self._shift.take(self.places(nodes)) if self._is_shifted else found

    def places(self, nodes: Ints) -> Ints:
        return self._place.take(self.roots.searchsorted(nodes, "right") - 1)

    def are(self, kind: NodeKind, nodes: Ints) -> Mask:
        return self._table.kind.take(nodes) == kind.value

    def passing(self, nodes: Ints, step: Step) -> Ints:
        return nodes[self._table.passing(step).take(self._table.name.take(nodes))]

    def between(self, low: int, high: int, step: Step) -> Ints:
        kind = self._table.kind[low:high]
        wanted = [one.value for one, name in KIND_NAMES.items() if Kind(name) == step.test]
        is_wanted = kind == wanted[0] if wanted else kind != NodeKind.ATTRIBUTE.value
        return self.passing(np.flatnonzero(is_wanted).astype(np.int32) + low, step)

    def possible_texts(self, value: str) -> Ints:
        texts = self._table.possible_texts(value)
        return texts[self._is_served.take(self.roots.searchsorted(texts, "right") - 1)]

    def attributes(self, nodes: Ints) -> Ints:
        found, last = [EMPTY], len(self.parent) - 1
        nodes = nodes[self.are(NodeKind.ELEMENT, nodes)]
        while len(nodes := nodes[nodes < last] + 1):
            found.append(nodes := nodes[self.are(NodeKind.ATTRIBUTE, nodes)])
        return np.sort(joined(found))

    def document_nodes(self, nodes: Ints) -> Ints:
        return self.roots.take(self.roots.searchsorted(nodes, "right") - 1)

    def strings(self, nodes: Ints, function: str = "string") -> Strings:
        if function == "string":
            return self._table.strings(nodes)
        return self._table.names.parts[function][self._table.name.take(nodes)]

    def items(self, nodes: Ints) -> list[Item]:
        items = super().items(nodes)
        places = np.flatnonzero(~self.are(NodeKind.ELEMENT, nodes))
        if len(nodes := nodes[places]):
            kinds, names = self._table.kind[nodes].tolist(), self.strings(nodes, "name").texts()
            described = zip(places, kinds, shown_strings(self.strings(nodes)), names, strict=True)
            for at, kind, value, name in described:
                items[at] = Item(KIND_NAMES[kind], value, name or None)
        return items


def shown_strings(strings: Strings) -> list[str]:
    content = strings.characters.content.data
    # Enough bytes for more characters than are shown; the last may be cut.
    stops = strings.start + np.minimum(strings.sizes, 4 * LONGEST_SHOWN + 8)
    bounds = zip(strings.start.tolist(), stops.tolist(), strict=True)
    return [shown(str(content[start:stop], "utf-8", "ignore")) for start, stop in bounds]
