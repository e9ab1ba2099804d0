"""The smallest elements that satisfy a formula: for plain words, their SLCAs."""

from collections.abc import Callable, Mapping

import numpy as np

from core.arrays import Ints, Mask, distinct, first_of_runs, joined
from core.compiled.kernel import Int32s, kernel
from core.compiled.ordered import counts_between, places_between, seek
from documents.storage.skeleton import Skeleton
from search.matching.occurrences import Occurrences
from search.query.plan import AllOf, AnyOf, Formula, Group, NoneOf, Plan

Found = Mapping[Group, Occurrences]


def satisfies(formula: Formula, found: Found, starts: Ints, stops: Ints) -> Mask:
    """Evaluates the formula on each range of keys."""
    return evaluate(formula, lambda group: found[group].any_between(starts, stops))


def satisfies_between(formula: Formula, found: Found, edges: Ints) -> Mask:
    """The same, for the ranges from each edge to the next."""
    return evaluate(formula, lambda group: counts_between(found[group].keys, edges) > 0)


def evaluate(formula: Formula, holds: Callable[[Group], Mask]) -> Mask:
    if isinstance(formula, Group):
        return holds(formula)
    if isinstance(formula, NoneOf):
        return ~evaluate(formula.child, holds)
    result = evaluate(formula.children[0], holds)
    combine = np.logical_and if isinstance(formula, AllOf) else np.logical_or
    for child in formula.children[1:]:
        combine(result, evaluate(child, holds), out=result)
    return result


def anchors(plan: Plan, found: Found) -> tuple[Ints, Formula]:
    """Sorted keys, as few as we can tell, of which whatever satisfies the formula holds one; and
    what remains to be checked on a range that holds one."""
    formula, groups = plan.formula, _anchor_groups(plan.without_exclusions, found)
    keys = _keys(groups, found)
    keys = keys[first_of_runs(keys)]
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


def smallest_elements(skeleton: Skeleton, plan: Plan, found: Found, documents: Ints | None) -> Ints:
    """Climbs from each anchor to its first ancestor that satisfies, then keeps the innermost."""
    if plan.clauses is None:
        keys, formula = anchors(plan, found)
        reached = _climb(skeleton, in_documents(skeleton, keys, documents), formula, found)
        return _innermost(distinct(joined(reached)), skeleton.end)
    rarest, *others = sorted([_keys(clause, found) for clause in plan.clauses], key=len)
    rarest = in_documents(skeleton, rarest, documents)
    for keys in others:
        rarest = _holding_too(rarest, keys, skeleton.parent, skeleton.end, skeleton.document_edges)
    return rarest if others else _innermost(rarest, skeleton.end)


def in_documents(skeleton: Skeleton, keys: Ints, documents: Ints | None) -> Ints:
    """`documents` are sorted indexes among the skeleton's; None is all of them."""
    if documents is None:
        return keys
    return keys.take(places_between(keys, skeleton.document_edges, documents))


def _keys(groups: list[Group], found: Found) -> Ints:
    if len(groups) == 1:
        return found[groups[0]].keys
    return distinct(joined([found[group].keys for group in groups]))


def _climb(skeleton: Skeleton, frontier: Ints, formula: Formula, found: Found) -> list[Ints]:
    reached = []
    while len(frontier):
        holds = satisfies(formula, found, frontier, skeleton.end.take(frontier))
        reached.append(frontier.compress(holds))
        parents = distinct(skeleton.parent.take(frontier.compress(~holds)))
        frontier = parents[1:] if len(parents) and parents[0] < 0 else parents
    return reached


@kernel
def _innermost(elements: Int32s, end: Int32s) -> Ints:
    """Those of the sorted elements that hold none of the others, once each."""
    kept, count = np.empty(len(elements), np.int32), 0
    for at in range(len(elements)):
        kept[count] = element = elements[at]
        count += at + 1 == len(elements) or elements[at + 1] >= end[element]
    return kept[:count]


@kernel
def _holding_too(
    elements: Int32s, keys: Int32s, parent: Int32s, end: Int32s, edges: Int32s
) -> Ints:
    """The innermost that hold both one of the sorted elements and one of the keys.

    An element's ancestor holds a key if it holds the one just before the element, or just after.
    """
    kept, befores = np.empty(len(elements), np.int32), np.empty(len(elements), np.int32)
    afters, near, following, document = np.empty(len(elements), np.int32), 0, 0, 0
    for element in elements:
        if following < len(keys) and keys[following] < element:
            following = seek(keys, element, following + 1)
        while edges[document + 1] <= element:
            document += 1
        before = keys[following - 1] if following else -1
        after = keys[following] if following < len(keys) else len(end)
        kept[near], befores[near], afters[near] = element, before, after
        near += (before >= edges[document]) | (after < edges[document + 1])
    # The first step has a loop without branches, in which the processor fetches many at once.
    for at in range(near):
        element = kept[at]
        kept[at] = element + (afters[at] >= end[element]) * (parent[element] - element)
    count, last = 0, -1
    for at in range(near):
        # What starts no later than the last one found is that or holds it.
        element = kept[at]
        while element > last and befores[at] < element and afters[at] >= end[element]:
            element = parent[element]
        if element > last:
            count += last < 0 or element >= end[last]
            kept[count - 1] = last = element
    return kept[:count]
