"""Checks a stored outline against a fresh draft of it."""

from collections.abc import Iterator

import numpy as np
from django.db.models import Exists, OuterRef

from documents.models import Document, NodeName, OutlineNode
from documents.outline.draft import Draft
from documents.outline.layout import FIELDS, Node
from documents.outline.names import name_keys
from documents.outline.shape import DUMMY, Shape, shape_tree
from documents.outline.standing import KindOrder


def check_outline(document: Document, draft: Draft) -> Iterator[str]:
    shape = shape_tree(draft.depth, document.is_aligned, draft.is_dummy)
    stored = OutlineNode.objects.filter(document=document, tree_id=document.pk).order_by("lft")
    nodes = [Node(*row) for row in stored.values_list(*FIELDS).iterator()]
    facts = {
        "title": draft.labels[0],
        "height": int(shape.level.max()),
        "node_count": len(shape.level),
        "dummy_count": int(np.count_nonzero(shape.kind == DUMMY)),
        "restricted_count": draft.restricted_count,
        "is_restricted": bool(draft.is_restricted[0]),
        "kind_ranks": KindOrder(document).ranks,
    }
    for name, value in facts.items():
        if getattr(document, name) != value:
            yield f"Its {name} is {getattr(document, name)!r} instead of {value!r}."
    if len(nodes) != len(shape.level):
        yield f"The outline has {len(nodes)} nodes instead of {len(shape.level)}."
        return
    for check in (_check_rows(document, nodes, draft, shape), _check_nesting(nodes, shape)):
        if first := next(check, None):
            yield first
    nids = [node.nid for node in nodes if node.dummy_id != DUMMY]
    # A source that states its own numbers may repeat one.
    is_repeated = not draft.stated and len(set(nids)) < len(nids)
    if is_repeated or not 0 < min(nids) <= max(nids) < document.next_nid:
        yield "The outline's nids are repeated or out of range."
    yield from _check_names(document, nodes)


def _check_rows(document: Document, nodes: list[Node], draft: Draft, shape: Shape) -> Iterator[str]:
    columns = (shape.source, shape.level, shape.kind, shape.parent, shape.real_parent)
    standings = KindOrder(document).standings(draft, shape)
    for node, source, level, kind, parent, real, *standing in zip(
        nodes, *(column.tolist() for column in (*columns, *standings)), strict=True
    ):
        nid, etid = draft.stated.get(source, (None, None))
        expected = {
            "element": draft.element.item(source) if source >= 0 else None,
            "level": level,
            "dummy_id": kind,
            "parent_id": nodes[parent].id if level else None,
            "real_parent_id": nodes[real].id if level else None,
            "etid": etid if etid is not None else nodes[real].nid if level else 0,
            "anchor": draft.anchors[source] if source >= 0 else nodes[real].anchor,
            **dict(zip(standings._fields, standing, strict=True)),
        }
        if kind != DUMMY:
            expected |= {"label": draft.labels[source], "code": draft.codes[source]}
            expected |= {"kind": draft.kinds[draft.kind[source]]}
            expected |= {"is_abridged": source in draft.abridged}
            expected |= {"nid": nid} if nid else {}
        elif source < 0:
            expected |= {"nid": 0, "order": 0}
            expected |= {} if node.is_renamed else {"label": nodes[real].label}
        for name, value in expected.items():
            if getattr(node, name) != value:
                yield f"Outline node {node.id} has {name} {getattr(node, name)!r} for {value!r}."


def _check_nesting(nodes: list[Node], shape: Shape) -> Iterator[str]:
    for at, (node, parent, end) in enumerate(zip(nodes, shape.parent, shape.end, strict=True)):
        is_inside = not at or nodes[parent].lft < node.lft < node.rght < nodes[parent].rght
        if not is_inside or (end < len(nodes) and nodes[end].lft <= node.rght):
            yield f"Outline node {node.id} has the wrong lft or rght."
    latest: dict[int | None, int] = {}
    for at in np.argsort(shape.source)[np.count_nonzero(shape.source < 0) :].tolist():
        node = nodes[at]
        if node.order <= latest.get(node.real_parent_id, 0):
            yield f"Outline node {node.id} is out of order among its siblings."
        latest[node.real_parent_id] = node.order


def _check_names(document: Document, nodes: list[Node]) -> Iterator[str]:
    expected = {
        (node.id, key)
        for node in nodes
        if node.dummy_id != DUMMY or node.is_renamed
        for key in name_keys(node.label, node.code)
    }
    stored = NodeName.objects.filter(node__document=document).values_list("node", "key")
    if differing := expected ^ set(stored):
        yield f"The names of outline node {min(differing)[0]} do not match its label and code."


def check_strays() -> Iterator[str]:
    """Rows that the database itself does not tie to their owner."""
    strays = {
        "outline nodes": OutlineNode.objects.filter(
            ~Exists(Document.objects.filter(pk=OuterRef("document")))
        ),
        "node names": NodeName.objects.filter(
            ~Exists(OutlineNode.objects.filter(pk=OuterRef("node")))
        ),
    }
    for what, found in strays.items():
        if count := found.count():
            yield f"{count} {what} belong to nothing."
