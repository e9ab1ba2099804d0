"""The numbers that the index knows for a set of elements: positions and counts."""

from collections.abc import Callable

import numpy as np

from core.arrays import Ints, first_of_runs, spread
from search.xpath.tree import COMPARISONS, Call, Expression, Number, Operation, Path, Step

_OPERATIONS = {"+": np.add, "-": np.subtract, "*": np.multiply, "div": np.divide, "mod": np.fmod}

Positions = tuple[Ints, Ints]  # What position() and last() give for each element.


def positions_in(groups: Ints) -> Positions:
    """For each item, its position from 1 among those of its group, and how many those are."""
    order = groups.argsort(kind="stable")
    firsts = np.flatnonzero(first_of_runs(groups[order]))
    position, size = np.empty((2, len(groups)), dtype=np.int32)
    position[order] = np.arange(1, len(groups) + 1) - spread(firsts, firsts, len(groups))
    size[order] = spread(np.diff(firsts, append=len(groups)), firsts, len(groups))
    return position, size


def calculate(
    expression: Expression, positions: Positions | None, count: Callable[[Step], Ints]
) -> Ints | None:
    """A number or a comparison of numbers, for each element; None if the index cannot say."""
    match expression:
        case Number(text):
            return np.array(float(text))
        case Call("position" | "last" as name) if positions:
            return positions[name == "last"]
        case Call("count", (Path(None, (Step("child" | "descendant") as step,)),)):
            return count(step)
        case Operation(sign, operands) if operation := (_OPERATIONS | COMPARISONS).get(sign):
            left, right = (calculate(operand, positions, count) for operand in operands)
            # A truth value among the operands would make `=` compare truths, not numbers.
            if left is not None and right is not None and bool not in (left.dtype, right.dtype):
                with np.errstate(all="ignore"):
                    return operation(left.astype(np.float64), right.astype(np.float64))
    return None
