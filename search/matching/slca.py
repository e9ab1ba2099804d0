"""The smallest elements that satisfy a formula: for plain words, their SLCAs."""

from collections.abc import Callable, Mapping

import numpy as np

from core.arrays import EMPTY, Ints, Mask, distinct, first_of_runs, joined
from documents.storage.skeleton import Skeleton
from search.matching.occurrences import Occurrences
from search.query.plan import AllOf, AnyOf, Formula, Group, NoneOf, Plan

Found = Mapping[Group, Occurrences]


def satisfies(formula: Formula, found: Found, starts: Ints, stops: Ints) -> Mask:
    """Evaluates the formula on each range of keys."""
    return _evaluate(formula, lambda group: found[group].any_between(starts, stops))


def satisfies_between(formula: Formula, found: Found, edges: Ints) -> Mask:
    """The same, for the ranges from each edge to the next."""

    def holds(group: Group) -> Mask:
        cuts = found[group].keys.searchsorted(edges)
        return cuts[1:] > cuts[:-1]

    return _evaluate(formula, holds)


def _evaluate(formula: Formula, holds: Callable[[Group], Mask]) -> Mask:
    if isinstance(formula, Group):
        return holds(formula)
    if isinstance(formula, NoneOf):
        return ~_evaluate(formula.child, holds)
    result = _evaluate(formula.children[0], holds)
    combine = np.logical_and if isinstance(formula, AllOf) else np.logical_or
    for child in formula.children[1:]:
        combine(result, _evaluate(child, holds), out=result)
    return result


def anchors(plan: Plan, found: Found) -> tuple[Ints, Formula]:
    """Sorted keys, as few as we can tell, of which whatever satisfies the formula holds one; and
    what remains to be checked on a range that holds one."""
    formula, groups = plan.formula, _anchor_groups(plan.without_exclusions, found)
    keys = joined([found[group].keys for group in groups])
    keys = distinct(keys) if len(groups) > 1 else keys[first_of_runs(keys)]
    if isinstance(formula, AllOf) and len(groups) == 1 and len(formula.children) > 1:
        formula = AllOf([child for child in formula.children if child is not groups[0]])
    return keys, formula


def _anchor_groups(formula: Formula, found: Found) -> list[Group]:
    if not isinstance(formula, AllOf | AnyOf):
        return [formula] if isinstance(formula, Group) else []
    options = [_anchor_groups(child, found) for child in formula.children]
    if isinstance(formula, AllOf):
        return min(options, key=lambda groups: sum(len(found[group].keys) for group in groups))
    return [group for groups in options for group in groups]


def smallest_elements(skeleton: Skeleton, plan: Plan, found: Found) -> Ints:
    """Climbs from each anchor to its first ancestor that satisfies, then keeps the innermost."""
    frontier, formula = anchors(plan, found)
    words = formula.children if isinstance(formula, AllOf) else [formula]
    if isinstance(plan.formula, Group):
        candidates = frontier
    elif all(isinstance(word, Group) for word in words):
        others = [found[word].keys for word in words if isinstance(word, Group)]
        candidates = distinct(_climb_to_words(skeleton, frontier, others))
    else:
        candidates = distinct(joined(_climb(skeleton, frontier, formula, found)))
    is_innermost = np.ones(len(candidates), dtype=bool)
    is_innermost[:-1] = candidates[1:] >= skeleton.end.take(candidates[:-1])
    return candidates[is_innermost]


def _climb(skeleton: Skeleton, frontier: Ints, formula: Formula, found: Found) -> list[Ints]:
    reached = []
    while len(frontier):
        holds = satisfies(formula, found, frontier, skeleton.end.take(frontier))
        reached.append(frontier.compress(holds))
        parents = distinct(skeleton.parent.take(frontier.compress(~holds)))
        frontier = parents[1:] if len(parents) and parents[0] < 0 else parents
    return reached


def _climb_to_words(skeleton: Skeleton, frontier: Ints, words: list[Ints]) -> Ints:
    """An anchor's ancestor holds a word if it holds the one just before the anchor, or just after.

    So each word is searched once, and not again at every level.
    """
    if not all(map(len, words)):
        return EMPTY
    # A column for each anchor: how far it has come, and then its neighbours.
    climbers = np.empty((1 + 2 * len(words), len(frontier)), dtype=np.int32)
    before, after = slice(1, 1 + len(words)), slice(1 + len(words), None)
    climbers[0], earlier, later = frontier, climbers[before], climbers[after]
    for row, keys in enumerate(words):
        following = keys.searchsorted(frontier)
        keys.take(following, out=later[row], mode="clip")
        keys.take(following - 1, out=earlier[row], mode="clip")
    earlier[earlier >= frontier] = -1
    later[later < frontier] = len(skeleton)
    edges = skeleton.document_edges
    cuts = frontier.searchsorted(edges)
    counts = cuts[1:] - cuts[:-1]
    is_in_document = (earlier >= edges[:-1].repeat(counts)) | (later < edges[1:].repeat(counts))
    climbers = climbers.take(np.logical_and.reduce(is_in_document).nonzero()[0], axis=1)
    reached, left = climbers[0].copy(), np.arange(climbers.shape[1])
    while len(left):
        here = climbers[0]
        lacks = (climbers[before] < here) & (climbers[after] >= skeleton.end.take(here))
        going = (np.logical_or.reduce(lacks) if len(words) > 1 else lacks[0]).nonzero()[0]
        climbers, left = climbers.take(going, axis=1), left.take(going)
        climbers[0] = reached[left] = skeleton.parent.take(climbers[0])
    return reached
