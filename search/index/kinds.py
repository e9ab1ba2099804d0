"""The kinds of a view's outline nodes. They are read when a query first asks for one."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from core.arrays import Ints, Mask, distinct, spread
from documents.access.mask import node_values
from documents.models import OutlineNode
from search.index.view import View

Levels = tuple[int, int] | str  # A range of numbers, or a kind.


class Kinds(NamedTuple):
    """Indexes into `names`, whose last is empty and stands for no kind."""

    of_node: Ints
    of_element: Ints  # That of its nearest node.
    names: list[str]

    def among(self, names: Iterable[str]) -> Mask:
        """For each kind, whether it is one of these."""
        wanted = set(names)
        return np.array([name in wanted for name in self.names])


def at_levels(view: View, elements: Ints, levels: Sequence[Levels]) -> Mask:
    """Whether each element's nearest node is in one of the ranges, or of one of the kinds."""
    allowed = np.zeros(len(elements), dtype=bool)
    if names := [name for name in levels if isinstance(name, str)]:
        kinds = kinds_of(view)
        allowed = kinds.among(names)[kinds.of_element[elements]]
    numbers = view.skeleton.level[elements]
    for low, high in (bounds for bounds in levels if isinstance(bounds, tuple)):
        allowed |= (numbers >= low) & (numbers <= high)
    return allowed


def kinds_of(view: View) -> Kinds:
    return view.derived(_read_kinds)


def _read_kinds(view: View) -> Kinds:
    skeleton, named = view.skeleton, OutlineNode.objects.exclude(level_name="")
    of_node, names = node_values(skeleton, view.documents.tolist(), named, "level_name")
    of_node = np.append(of_node, -1) % (len(names) + 1)
    of_node = of_node.astype(np.min_scalar_type(len(names)))
    # The nearest node changes only where one starts or ends.
    edges = distinct(np.concatenate([[0, len(skeleton)], skeleton.nodes, skeleton.node_end]))[:-1]
    of_element = spread(of_node[skeleton.nearest_nodes(edges)], edges, len(skeleton))
    return Kinds(of_node[:-1], of_element, [*names, ""])
