"""Lets a word in the label of an outline node count for all that lies in the node."""

import numpy as np

from core.arrays import Ints, distinct, joined
from documents.storage.flags import HEADING, NODE
from documents.storage.skeleton import Skeleton
from search.index.view import View
from search.keywords.scores import Searched
from search.keywords.units import Ranges
from search.matching.occurrences import NO_POSITION, alike, merged
from search.matching.slca import Found, satisfies
from search.query.plan import Plan

INHERITED_WEIGHT = 0.6
# In tokens. A node that has no title is labelled by the start of some longer text.
LONGEST_HEADING = 60
LONGEST_LEAD_IN = 4


def with_inherited_words(searched: Searched, plan: Plan) -> Found:
    """Each word also stands wherever another of the query's words does, below a label that has
    it. So a hit always has a word of its own, and the search for hits is the usual one."""
    view, found = searched.part.view, dict(searched.found)
    for group in plan.groups:
        starts, ends = _labelled_nodes(view, searched.found[group].elements)
        others = [searched.found[other].elements for other in plan.wanted if other is not group]
        if len(starts) and others:
            elements = distinct(joined(others))
            below = elements[_last_holding(starts, ends, elements) >= 0]
            inherited = alike(below, np.full_like(below, NO_POSITION), INHERITED_WEIGHT)
            found[group] = merged([found[group], inherited])
    return found


def _labelled_nodes(view: View, elements: Ints) -> tuple[Ints, Ints]:
    """The ranges of the nodes whose label holds one of the elements."""
    starts, ends = view.derived(_headings)
    held = _last_holding(starts, ends, elements)
    nodes = distinct(view.skeleton.nearest_nodes(starts[held[held >= 0]]))
    nodes = nodes[nodes >= 0]
    return view.skeleton.nodes[nodes], view.skeleton.node_end[nodes]


def _headings(view: View) -> tuple[Ints, Ints]:
    """A node that is its own heading is so by its own text alone."""
    skeleton = view.skeleton
    starts = np.flatnonzero(skeleton.flags & HEADING).astype(np.int32)
    ends = np.where(skeleton.flags[starts] & NODE, starts + 1, skeleton.end[starts])
    is_short = view.token_counts(starts, ends) <= LONGEST_HEADING
    return starts[is_short], ends[is_short]


def _last_holding(starts: Ints, ends: Ints, elements: Ints) -> Ints:
    """For an element in any of the sorted ranges, the last that starts before it; else -1."""
    last = starts.searchsorted(elements, "right") - 1
    if len(starts):
        last[np.maximum.accumulate(ends).take(last) <= elements] = -1
    return last


def with_lead_ins_lifted(view: View, plan: Plan, own: Found, found: Found, hits: Ranges) -> Ranges:
    """A speaker's name that is found below a play's title stands for the speech."""
    skeleton, starts = view.skeleton, hits.starts
    lifts = _is_lead_in(skeleton, starts) & (view.token_counts(*hits) <= LONGEST_LEAD_IN)
    lifts[lifts] = ~satisfies(plan.formula, own, starts[lifts], hits.stops[lifts])
    parents = skeleton.parent[starts[lifts]]
    lifts[lifts] = satisfies(plan.formula, found, parents, skeleton.end[parents])
    starts = distinct(np.where(lifts, starts - 1, starts))
    return Ranges(starts, skeleton.end[starts])


def _is_lead_in(skeleton: Skeleton, elements: Ints) -> Ints:
    """The first child of what is no node, followed by something of another kind."""
    parents, following = skeleton.parent[elements], skeleton.end[elements]
    return (
        (parents == elements - 1)
        & (parents >= 0)
        & ((skeleton.flags[parents] & NODE) == 0)
        & ((skeleton.flags[elements] & (HEADING | NODE)) == 0)
        & (following < skeleton.end[parents])
        & (skeleton.name.take(following, mode="clip") != skeleton.name[elements])
    )
