"""What a search without words can list: documents, or the records of a file of records."""

import numpy as np

from core.arrays import Ints, tree_from_depths
from documents.storage.flags import DUMMY
from documents.storage.skeleton import Skeleton
from search.index.fields.table import fields_of
from search.index.view import View


def listable_nodes(view: View) -> Ints:
    """The ordinals of all nodes, less dummies and the roots that only wrap records."""
    skeleton, table = view.skeleton, fields_of(view)
    owners = skeleton.nodes[table.row_node]
    documents, is_root = skeleton.document_of(owners), skeleton.depth[owners] == 0
    is_wrapper = np.zeros(len(skeleton.roots), dtype=bool)
    is_wrapper[documents[table.named("creator", "identifier")[table.row_spelling]]] = True
    is_wrapper[documents[is_root & ~table.named("language", "type")[table.row_spelling]]] = False
    nodes = skeleton.nodes[(skeleton.flags[skeleton.nodes] & DUMMY) == 0]
    return nodes[~np.isin(nodes, skeleton.roots[is_wrapper])]


def outermost(skeleton: Skeleton, nodes: Ints) -> tuple[Ints, Ints]:
    """Those of the nodes that lie in no other; and a weight for each of the nodes.

    The weights within any node add up to how many would be outermost if only it were searched.
    That is how many a further filter leaves, and so what a facet has to show.
    """
    if not len(nodes):
        return nodes, nodes
    depth = np.arange(len(nodes)) - np.sort(skeleton.extent(nodes)).searchsorted(nodes, "right")
    parent = tree_from_depths(depth).parent
    return nodes[depth == 0], 1 - np.bincount(parent[depth > 0], minlength=len(nodes))
