"""The smallest elements that satisfy a formula: for plain words, their SLCAs."""

from collections.abc import Mapping

import numpy as np

from core.arrays import EMPTY, Ints, Mask, distinct, first_of_runs, joined
from documents.storage.skeleton import Skeleton
from search.matching.occurrences import Occurrences
from search.query.plan import AllOf, AnyOf, Formula, Group, NoneOf, Plan

Found = Mapping[Group, Occurrences]


def satisfies(formula: Formula, found: Found, starts: Ints, stops: Ints) -> Mask:
    """Evaluates the formula on each range of keys."""
    if isinstance(formula, Group):
        return found[formula].any_between(starts, stops)
    if isinstance(formula, NoneOf):
        return ~satisfies(formula.child, found, starts, stops)
    result = satisfies(formula.children[0], found, starts, stops)
    combine = np.logical_and if isinstance(formula, AllOf) else np.logical_or
    for child in formula.children[1:]:
        combine(result, satisfies(child, found, starts, stops), out=result)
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
        reached = [frontier]
    elif all(isinstance(word, Group) for word in words):
        others = [found[word].keys for word in words if isinstance(word, Group)]
        reached = _climb_to_words(skeleton, frontier, others)
    else:
        reached = _climb(skeleton, frontier, formula, found)
    candidates = distinct(joined(reached)) if reached else EMPTY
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


def _climb_to_words(skeleton: Skeleton, frontier: Ints, words: list[Ints]) -> list[Ints]:
    """An anchor's ancestor holds a word if it holds the one just before the anchor, or just after.

    So each word is searched once, and not again at every level.
    """
    if not all(map(len, words)):
        return []
    before, after = np.empty((2, len(words), len(frontier)), dtype=np.int32)
    for row, keys in enumerate(words):
        following = keys.searchsorted(frontier)
        keys.take(following, out=after[row], mode="clip")
        keys.take(following - 1, out=before[row], mode="clip")
    before[before >= frontier] = -1
    after[after < frontier] = len(skeleton)
    roots = skeleton.roots.take(skeleton.document_of(frontier))
    goes_on = ((before >= roots) | (after < skeleton.end.take(roots))).all(axis=0)
    reached = []
    while len(left := np.flatnonzero(goes_on)):
        frontier, before, after = frontier.take(left), before.take(left, 1), after.take(left, 1)
        goes_on = ((before < frontier) & (after >= skeleton.end.take(frontier))).any(axis=0)
        reached.append(frontier.compress(~goes_on))
        frontier = skeleton.parent.take(frontier)
    return reached
