"""Where to start a step: the few elements that the index's keys leave possible for it.

A value or an attribute that is asked for further down the path, or in a predicate, is looked up
first, and the elements are found by climbing from there.
"""

from core.arrays import Ints, distinct, joined
from search.index.keys import LONGEST_VALUE, attribute_key
from search.xpath.axes import DOWNWARD, ancestors
from search.xpath.forests import ElementForest
from search.xpath.tree import (
    Expression,
    Kind,
    Name,
    Operation,
    Path,
    Step,
    asked_value,
    is_element_step,
    is_named_attribute,
    split_predicates,
    without_comparison,
)
from search.xpath.values import possible_holders


def seeds_of(forest: ElementForest, steps: tuple[Step, ...]) -> Ints | None:
    """Sorted ordinals, among which is every one that the first step must find. None is any."""
    step = steps[0]
    if not is_element_step(step) or not (step.predicates or steps[1:]):
        return None
    if steps not in forest.seeds:
        forest.seeds[steps] = _seeds(forest, steps)
    return forest.seeds[steps]


def asked_text(step: Step) -> str | None:
    """Of `text()[. = 'value']`."""
    return (
        asked_value(step.predicates[0]) if step.test == Kind("text") and step.predicates else None
    )


def _seeds(forest: ElementForest, steps: tuple[Step, ...]) -> Ints | None:
    step, table = steps[0], forest.paths
    assert isinstance(step.test, Name)
    paths = table.named(step.test.local)
    # A position counts elements that fail what comes after it.
    tests, positional = split_predicates(step.predicates)
    if not positional:
        tests += (Path(None, steps[1:]),)
    found = _possible(forest, Operation("and", tests), paths)
    return None if found is None else table.on_paths(found, paths)


def _possible(forest: ElementForest, test: Expression, paths: Ints) -> Ints | None:
    view, value = forest.view, asked_value(test := without_comparison(test))
    if value is not None and len(value) <= LONGEST_VALUE:
        return distinct(possible_holders(view, paths, value))
    match test:
        case Operation("and", operands):
            found = [_possible(forest, operand, paths) for operand in operands]
            return min((one for one in found if one is not None), key=len, default=None)
        case Operation("or" | "|", operands):
            found = [_possible(forest, operand, paths) for operand in operands]
            known = [one for one in found if one is not None]
            return distinct(joined(known)) if len(known) == len(found) else None
        case Path(None, (Step(_, Name(str(name)), (first, *_)) as step, *_)) if is_named_attribute(
            step
        ):
            value = asked_value(first)
            return None if value is None else view.elements(attribute_key(name, value))
        case Path(None, (Step("child") as step, *_)) if (value := asked_text(step)) is not None:
            return distinct(forest.holders(forest.possible_texts(value)))
        case Path(None, (Step(axis), *_) as steps) if axis in DOWNWARD:
            below = seeds_of(forest, steps)
            if below is None:
                return None
            if axis == "child":
                parents = view.skeleton.parent.take(below)
                return distinct(parents[parents >= 0])
            return ancestors(view.skeleton, below, with_self=True)
    return None
