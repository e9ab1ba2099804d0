"""`Text(...)`: Boolean queries as bitwise operations on a word's documents and on its leaves.

A *leaf* is a block with words of its own, which include those of its inline markup.
"""

from typing import Any

import numpy as np
from django.utils.translation import gettext as _
from lark import Tree

from core.analysis.words import split_words
from core.arrays import Ints, Mask, distinct, joined
from documents.storage.flags import BLOCK
from documents.storage.skeleton import Skeleton
from search.index.corpus import Part
from search.index.view import View
from search.matching.finder import find_occurrences
from search.matching.occurrences import Occurrences
from search.matching.slca import satisfies
from search.query import syntax
from search.query.plan import AllOf, AnyOf, Formula, Group, NoneOf, Plan, make_plan
from search.xpath.axes import members
from search.xpath.grammar import fault


def read_words(node: Tree) -> Plan:
    return Plan(_formula(node))


def _formula(node: Tree) -> Formula:
    children: list[Any] = node.children
    if node.data == "words":
        text = children[0][1:-1].strip()
        if not split_words(text):
            raise fault(_("There is no word between these quotes."), node)
        return make_plan(syntax.Words(text), True).formula
    if node.data == "no_words":
        return NoneOf(_formula(children[0]))
    return (AllOf if node.data == "all_words" else AnyOf)(list(map(_formula, children)))


def occurrences(view: View, groups: list[Group]) -> dict[Group, Occurrences]:
    """In all of the view, since a predicate may look outside the part that is asked about."""
    return find_occurrences(Part(view, 0, 0, len(view.skeleton)), groups)


class WordBitmaps:
    """Each bitmap has a bit for each document, element or leaf that is asked about."""

    def __init__(self, view: View, plan: Plan) -> None:
        self._view, self._plan = view, plan
        self._found = occurrences(view, plan.groups)

    def documents(self) -> Mask:
        """Those that may hold a match. A word excluded from one leaf may well be in another."""
        roots = self._view.skeleton.roots
        if not _needs_a_word(self._plan.formula):
            return np.ones(len(roots), dtype=bool)
        ends = self._view.skeleton.end[roots]
        return satisfies(self._plan.without_exclusions, self._found, roots, ends)

    def subtrees(self, elements: Ints) -> Mask:
        ends = self._view.skeleton.end.take(elements)
        return satisfies(self._plan.formula, self._found, elements, ends)

    def leaves(self, elements: Ints) -> Mask:
        skeleton = self._view.skeleton
        found = {
            group: some._replace(keys=_blocks(skeleton, some.elements))
            for group, some in self._found.items()
        }
        if _needs_a_word(self._plan.formula):
            leaves = distinct(joined([found[group].keys for group in self._plan.wanted]))
        else:
            leaves = _blocks(skeleton, np.flatnonzero(np.diff(self._view.tokens_before)))
        return members(elements, leaves[satisfies(self._plan.formula, found, leaves, leaves + 1)])


def _needs_a_word(formula: Formula, is_negated: bool = False) -> bool:
    if isinstance(formula, Group):
        return not is_negated
    if isinstance(formula, NoneOf):
        return _needs_a_word(formula.child, not is_negated)
    combine = any if isinstance(formula, AllOf) != is_negated else all
    return combine(_needs_a_word(child, is_negated) for child in formula.children)


def _blocks(skeleton: Skeleton, elements: Ints) -> Ints:
    blocks = distinct(elements).astype(np.int32)
    while len(inline := np.flatnonzero(skeleton.flags[blocks] & BLOCK == 0)):
        blocks[inline] = skeleton.parent[blocks[inline]]
    return distinct(blocks)
