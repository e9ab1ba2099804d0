"""Writes a whole outline as MPTT rows, numbered in one pass."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from django.db.models import QuerySet

from core.arrays import Ints, Mask
from core.database import IN_LIST_SIZE, insert_rows
from documents.models import Document, NodeName, OutlineNode, Store
from documents.outline.draft import Draft
from documents.outline.names import insert_names
from documents.outline.relabelling import relabelling
from documents.outline.remains import Dummies, Remains, linking_models, restore_links, take_links
from documents.outline.shape import DUMMY, Shape, shape_tree
from documents.outline.standing import KindOrder, Standings

# Between consecutive values of `lft`, `rght` and `order`: room for inserts.
GAP = 2**34
COLUMNS = [
    *("id", "parent_id", "real_parent_id", "order", "element", "nid", "etid", "dummy_id"),
    *("level", "lft", "rght", "kind", "level_name", "kind_rank", "is_restricted", "is_abridged"),
    *("anchor", "label", "code", "is_renamed", "document_id", "tree_id"),
]


def replace_outline(
    store: Store, document: Document, draft: Draft, recalled: Remains | None = None
) -> Remains:
    """Replaces the document's outline and sets its title and counts, which the caller saves.

    A node whose element remains, or is `recalled`, keeps its key and `nid`, and so its links and
    grants. Returns what the other nodes have left.
    """
    known = recalled or Remains()
    stored = OutlineNode.objects.filter(document=document).order_by()
    real = stored.exclude(dummy_id=DUMMY).values_list("element", "pk", "nid")
    known.nodes |= {element: (key, nid) for element, key, nid in real.iterator()}
    fields = ("real_parent", "level", "pk", "label", "is_renamed")
    known.dummies |= {
        (parent, level): (key, label if is_renamed else "")
        for parent, level, key, label, is_renamed in stored.filter(dummy_id=DUMMY).values_list(
            *fields
        )
    }
    old_keys = np.fromiter(stored.values_list("pk", flat=True).iterator(), np.int64)
    with relabelling(stored):
        delete_rows(stored)
        found = enumerate(map(known.nodes.get, draft.element.tolist()))
        kept = {index: node for index, node in found if node and not draft.is_dummy[index]}
        outline = plan_outline(document, draft, kept, known.dummies)
        insert_outlines(store, [outline])
    restore_links(known.links)
    gone = np.setdiff1d(old_keys, outline.keys).tolist()
    left = known.only(set(gone))
    left.links = take_links(gone)
    return left


def plan_outline(
    document: Document, draft: Draft, kept: dict[int, tuple[int, int]], dummies: Dummies
) -> "PlannedOutline":
    """Sets the document's title and counts, and writes nothing. `kept` has keys and nids."""
    shape = shape_tree(draft.depth, document.is_aligned, draft.is_dummy)
    keys = np.zeros(len(shape.level), dtype=np.int64)
    nid = np.zeros(len(shape.level), dtype=np.int64)
    place = np.zeros(len(draft.depth), dtype=np.int32)
    place[shape.source[shape.source >= 0]] = np.flatnonzero(shape.source >= 0)
    for index, identity in kept.items():
        keys[place[index]], nid[place[index]] = identity
    renamed = _continue_dummies(dummies, shape, keys) if dummies else {}
    etid = _number(document, draft, shape, place, nid)
    document.title = draft.labels[0]
    document.height = int(shape.level.max())
    document.node_count = len(keys)
    document.dummy_count = int(np.count_nonzero(shape.kind == DUMMY))
    order = KindOrder(document)
    document.kind_ranks = order.ranks
    document.note_restricted(draft.restricted_count, bool(draft.is_restricted[0]))
    return PlannedOutline(
        document, draft, shape, keys, nid, etid, renamed, order.standings(draft, shape)
    )


def insert_outlines(store: Store, outlines: Sequence["PlannedOutline"]) -> None:
    """For saved documents with no rows. However many they are, it takes the same few statements."""
    fresh = [np.flatnonzero(outline.keys == 0) for outline in outlines]
    first = store.reserve_keys(sum(map(len, fresh)))
    for outline, places in zip(outlines, fresh, strict=True):
        outline.keys[places] = first + np.arange(len(places))
        first += len(places)
    insert_rows(OutlineNode, COLUMNS, (row for outline in outlines for row in outline.nodes()))
    insert_names(row for outline in outlines for row in outline.names())


def delete_nodes(nodes: QuerySet[OutlineNode]) -> None:
    """Deletes nodes with their links and grants. Django's own cascade would load each one."""
    for model, column in linking_models():
        model._base_manager.filter(**{f"{column}__in": nodes.values("pk")}).delete()
    delete_rows(nodes)


def delete_rows(nodes: QuerySet[OutlineNode]) -> None:
    NodeName.objects.filter(node__in=nodes.values("pk")).delete()
    nodes.order_by()._raw_delete("default")


def _continue_dummies(dummies: Dummies, shape: Shape, keys: Ints) -> dict[int, str]:
    """Fills in the keys of dummies that stay, and returns the labels that experts gave them."""
    old = dict(dummies)
    renamed = {}
    for index in np.flatnonzero(shape.kind == DUMMY).tolist():
        found = old.pop((keys.item(shape.real_parent[index]), shape.level.item(index)), None)
        if found:
            keys[index] = found[0]
            if found[1]:
                renamed[index] = found[1]
    return renamed


def _number(document: Document, draft: Draft, shape: Shape, place: Ints, nid: Ints) -> Ints:
    """Completes `nid` and returns `etid`. Numbers that the source states are kept."""
    stated = {
        index: number
        for index, (number, _etid) in draft.stated.items()
        if number and not draft.is_dummy[index]
    }
    nid[np.isin(nid, list(stated.values()))] = 0
    nid[place[list(stated)]] = list(stated.values())
    order = shape.breadth_first
    fresh = order[(nid[order] == 0) & (shape.kind[order] != DUMMY)]
    first = max(document.next_nid, int(nid.max()) + 1)
    nid[fresh] = first + np.arange(len(fresh))
    document.next_nid = first + len(fresh)
    etid = shape.etids(nid)
    for index, (_nid, number) in draft.stated.items():
        if number is not None:
            etid[place[index]] = number
    return etid


def _or_null(is_given: Mask, values: Ints) -> Ints:
    nullable = values.astype(object)
    nullable[~is_given] = None
    return nullable


@dataclass
class PlannedOutline:
    document: Document
    draft: Draft
    shape: Shape
    keys: Ints  # 0 for a new node, until it is inserted.
    nid: Ints
    etid: Ints
    renamed: dict[int, str]
    standings: Standings

    def _label(self, index: int) -> tuple[str, str, bool]:
        """The label, the code, and whether this is a dummy with a name of its own."""
        if index in self.renamed:
            return self.renamed[index], "", True
        source = self.shape.source.item(index)
        if self.shape.kind.item(index) != DUMMY:
            return self.draft.labels[source], self.draft.codes[source], False
        inherited = self.draft.labels[self.shape.source[self.shape.real_parent[index]]]
        own = self.draft.labels[source] if source >= 0 else ""
        return own or inherited, "", own not in ("", inherited)

    def nodes(self) -> Iterator[tuple]:
        shape, keys, draft = self.shape, self.keys, self.draft
        kinds = np.array(draft.kinds, dtype=object)
        for low in range(0, len(keys), IN_LIST_SIZE):
            at = np.arange(low, min(low + IN_LIST_SIZE, len(keys)), dtype=np.int64)
            source, level = shape.source[at].astype(np.int64), shape.level[at]
            lft = 2 * at - level + 1
            columns = [
                keys[at],
                _or_null(level > 0, keys[shape.parent[at]]),
                _or_null(level > 0, keys[shape.real_parent[at]]),
                (source + 1) * GAP,
                _or_null(source >= 0, self.draft.element[source]),
                self.nid[at],
                self.etid[at],
                shape.kind[at],
                level,
                lft * GAP,
                (lft + 2 * (shape.end[at] - at) - 1) * GAP,
                kinds[draft.kind[source] * (source >= 0)],
                *(column[at] for column in self.standings),
            ]
            # A generated dummy stands for its real parent.
            shown = np.where(source >= 0, source, shape.source[shape.real_parent[at]]).tolist()
            listed = zip(*(column.tolist() for column in columns), strict=True)
            for index, numbers in enumerate(listed, low):
                own = shown[index - low]
                texts = own in draft.abridged, draft.anchors[own], *self._label(index)
                yield (*numbers, *texts, self.document.pk, self.document.pk)

    def names(self) -> Iterator[tuple[int, str, str]]:
        for index in range(len(self.keys)):
            label, code, is_renamed = self._label(index)
            if is_renamed or self.shape.kind.item(index) != DUMMY:
                yield self.keys.item(index), label, code
