"""Changes an outline in step with an edit, touching only the rows around it.

Where the whole tree changes, the patch gives up, and `finish` writes the tree from the XML.
"""

from operator import attrgetter

from django.db.models import Max, Q, QuerySet

from core.database import batches, insert_rows
from documents.models import Document, OutlineNode, Store
from documents.outline import writer
from documents.outline.layout import FIELDS, Node, are_in_order, edges_below, fill_gaps
from documents.outline.names import insert_names, replace_names
from documents.outline.reanalysis import analyse_afresh
from documents.outline.relabelling import relabelling
from documents.outline.remains import Remains, restore_links, take_links
from documents.outline.shape import DUMMY, INNER, LEAF
from documents.outline.standing import KindOrder
from documents.storage.marks import NodeMark
from documents.storage.partition_rows import read_partitions

_row = attrgetter(*FIELDS)


def _load(nodes: QuerySet[OutlineNode]) -> list[Node]:
    return [Node(*row) for row in nodes.values_list(*FIELDS)]


def _find(**conditions: object) -> Node:
    return _load(OutlineNode.objects.filter(**conditions).order_by())[0]


def _below(parent: Node) -> QuerySet[OutlineNode]:
    return OutlineNode.objects.filter(real_parent=parent.id).order_by("order")


def _generated_dummies(parent: Node) -> QuerySet[OutlineNode]:
    return _below(parent).filter(order=0)


class OutlinePatch:
    """Sets the document's counts and title, which the caller saves."""

    def __init__(self, store: Store, document: Document) -> None:
        self._store, self._document = store, document
        self._remains = Remains()
        self._absent: set[int] = set()
        self._has_given_up = self._is_reshaped = False

    def recall(self, remains: Remains) -> None:
        """Lets the nodes that an earlier edit removed come back."""
        self._remains = remains

    def give_up(self) -> None:
        self._has_given_up = True

    def relabel(self, element: int, mark: NodeMark) -> None:
        if self._has_given_up:
            return
        node = _find(document=self._document, element=element)
        if self._has_stated_dummies(node):
            self.give_up()
            return
        label, code = mark.label, mark.code
        if node.parent_id is None:
            self._document.title = label = label or self._document.name
        shared = {"anchor": mark.anchor, "is_abridged": mark.is_abridged}
        with relabelling(
            OutlineNode.objects.filter(Q(pk=node.id) | Q(pk__in=_generated_dummies(node)))
        ):
            OutlineNode.objects.filter(pk=node.id).update(label=label, code=code, **shared)
            _generated_dummies(node).update(**shared)
            replace_names(node.id, label, code)
            _generated_dummies(node).filter(is_renamed=False).update(label=label)

    def replace(self, above: int, before: int, removed: list[int], added: list[Node]) -> None:
        """Takes elements: the parent, the last node that starts earlier, and children that go."""
        if not self._has_given_up and not self._replace(above, before, removed, added):
            self.give_up()

    def _replace(self, above: int, before: int, removed: list[int], added: list[Node]) -> bool:
        document, self._is_reshaped = self._document, True
        parent = _find(document=document, element=above)
        if self._has_stated_dummies(parent):
            return False
        previous = _find(document=document, element=before)
        while parent.id not in (previous.id, previous.real_parent_id):
            previous = _find(pk=previous.real_parent_id)
        for element in removed:
            self._lift(self._subtree(_find(document=document, element=element)))

        kind = INNER if added or _below(parent).filter(order__gt=0).exists() else LEAF
        if kind == parent.dummy_id or not document.is_aligned:
            OutlineNode.objects.filter(pk=parent.id).update(dummy_id=kind)
            return self._arrange(parent, 0 if previous.id == parent.id else previous.order, added)
        if parent.real_parent_id is None:
            return False
        # A leaf and an inner node stand at different levels, so the parent is placed anew.
        grandparent = _find(pk=parent.real_parent_id)
        if self._has_stated_dummies(grandparent):
            return False
        self._lift(self._subtree(parent))
        parent.children, parent.lft, parent.rght = added, 0, 0
        return self._arrange(grandparent, parent.order, [parent])

    def _has_stated_dummies(self, node: Node) -> bool:
        if not self._document.profile["reads_records"]:
            return False
        return node.dummy_id == DUMMY or _below(node).filter(dummy_id=DUMMY, order__gt=0).exists()

    def _subtree(self, top: Node) -> QuerySet[OutlineNode]:
        return OutlineNode.objects.filter(tree_id=self._document.pk, lft__range=(top.lft, top.rght))

    def _lift(self, nodes: QuerySet[OutlineNode]) -> None:
        """Deletes rows, but remembers who they were. Their links stay until `finish`."""
        for node in _load(nodes.order_by()):
            self._absent.add(node.id)
            self._document.node_count -= 1
            if node.dummy_id == DUMMY:
                self._document.dummy_count -= 1
                label = node.label if node.is_renamed else ""
                self._remains.dummies[node.real_parent_id or 0, node.level] = (node.id, label)
            else:
                self._remains.nodes[node.element or 0] = (node.id, node.nid)
        writer.delete_rows(nodes)

    def _arrange(self, parent: Node, after: int, added: list[Node]) -> bool:
        """Places new children after the one whose `order` is `after`, and mends the chain."""
        document = self._document
        leaf_level = document.height if document.is_aligned else 0
        if document.is_aligned and any(parent.level + top.height >= leaf_level for top in added):
            return False
        earlier = _below(parent).filter(order__gt=0, order__lte=after).reverse()
        later = _below(parent).filter(order__gt=after)
        if parent.level + 1 >= leaf_level:  # No chain, so only the two neighbours matter.
            earlier, later = earlier[:1], later[:1]
        first, last = _load(earlier)[::-1], _load(later)
        chain = {dummy.level: dummy for dummy in _load(_generated_dummies(parent))}
        stored = {node.id: _row(node) for node in (*first, *last, *chain.values())}
        children = [*first, *added, *last]
        self._identify(parent, added)

        def dummy(above: Node, level: int) -> Node:
            return (above is parent and chain.get(level)) or self._dummy(above, level)

        edges = list(edges_below(parent, children, leaf_level, dummy))
        if not are_in_order(edges):  # The chain's first leaf has changed.
            for node in (*chain.values(), *(one for one in children if one.dummy_id == LEAF)):
                node.lft = node.rght = 0
        orders = [(child, "order") for child in children]
        top_order = max(child.order for child in [parent, *children]) + len(orders) * writer.GAP
        if not (fill_gaps(orders, 0, top_order) and fill_gaps(edges, parent.lft, parent.rght)):
            return False
        placed = {node.id: node for node, _edge in edges}
        order = KindOrder(document)
        for node in placed.values():
            order.settle(node, placed.get(node.real_parent_id or 0, parent))
        stale = [
            key for key, row in stored.items() if key not in placed or _row(placed[key]) != row
        ]
        for some in batches(stale):
            self._lift(OutlineNode.objects.filter(pk__in=some))
        self._insert([node for key, node in placed.items() if _row(node) != stored.get(key)])
        return True

    def _identify(self, parent: Node, added: list[Node]) -> None:
        nodes = [node for top in added for node in top.walk()]
        for node in nodes:
            node.id, node.nid = self._remains.nodes.get(node.element or 0, (0, 0))
        fresh = [node for node in nodes if not node.id]
        for key, node in enumerate(fresh, self._store.reserve_keys(len(fresh))):
            node.id, node.nid = key, self._document.next_nid
            self._document.next_nid += 1
        for above, children in [(parent, added), *((node, node.children) for node in nodes)]:
            for count, child in enumerate(children, 1):
                child.real_parent_id, child.etid = above.id, child.etid or above.nid
                child.dummy_id = INNER if child.children else LEAF
                if above is not parent:
                    child.order = count * writer.GAP

    def _dummy(self, parent: Node, level: int) -> Node:
        key, label = self._remains.dummies.get((parent.id, level), (0, ""))
        return Node(
            id=key or self._store.reserve_keys(1),
            real_parent_id=parent.id,
            etid=parent.nid,
            dummy_id=DUMMY,
            level=level,
            label=label or parent.label,
            is_renamed=bool(label),
            is_abridged=parent.is_abridged,
            anchor=parent.anchor,
        )

    def _insert(self, nodes: list[Node]) -> None:
        document = self._document
        rows = ((*_row(node), document.pk, document.pk) for node in nodes)
        insert_rows(OutlineNode, [*FIELDS, "document_id", "tree_id"], rows)
        named = [node for node in nodes if node.dummy_id != DUMMY or node.is_renamed]
        insert_names((node.id, node.label, node.code) for node in named)
        self._absent -= {node.id for node in nodes}
        document.node_count += len(nodes)
        document.dummy_count += sum(node.dummy_id == DUMMY for node in nodes)

    def finish(self) -> Remains:
        """Returns what the nodes that are now gone have left."""
        if self._is_reshaped and not self._has_given_up:
            self._check_height()
        if self._has_given_up:
            self._rewrite()
        restore_links(self._remains.links)
        left = self._remains.only(self._absent)
        left.links = take_links(sorted(self._absent))
        return left

    def _check_height(self) -> None:
        document = self._document
        tree = OutlineNode.objects.filter(tree_id=document.pk)
        if not document.is_aligned:
            document.height = tree.aggregate(height=Max("level"))["height"]
            return
        holders = tree.filter(level=document.height - 1, element__isnull=False)
        if not holders.exclude(dummy_id=LEAF).exists():
            self.give_up()

    def _rewrite(self) -> None:
        document = self._document
        partitions = (stored.partition for stored in read_partitions(document.pk))
        draft = analyse_afresh(document, partitions).draft
        self._lift(OutlineNode.objects.filter(document=document))
        known = enumerate(map(self._remains.nodes.get, draft.element.tolist()))
        kept = {index: node for index, node in known if node and not draft.is_dummy[index]}
        outline = writer.plan_outline(document, draft, kept, self._remains.dummies)
        writer.insert_outlines(self._store, [outline])
        self._absent -= set(outline.keys.tolist())
