"""Conditions on outline nodes that the ORM would make slow, or too long for SQLite."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

from django.db.models import BooleanField, F, Func

from documents.models import NodeKind

Range = tuple[int, int, int]  # A document, and the `lft` and `rght` of a node.


class InSubtrees(Func):
    """A binary search, as a list of alternatives would cost a comparison for each subtree."""

    output_field = BooleanField()

    def __init__(self, ranges: Iterable[Range]) -> None:
        super().__init__(F("tree_id"), F("lft"))
        outermost: list[Range] = []
        for document, left, right in sorted(ranges):
            if not outermost or (document, left) > outermost[-1][::2]:
                outermost.append((document, left, right))
        self._ranges = tuple(outermost)

    def as_sql(self, compiler: Any, *_rest: Any, **_more: Any) -> tuple[str, tuple]:
        tree, place = (compiler.compile(column)[0] for column in self.get_source_expressions())
        return f"({_searching(self._ranges, tree, place)})" if self._ranges else "(1 = 0)", ()


@lru_cache(maxsize=32)
def _searching(every: tuple[Range, ...], tree: str, place: str) -> str:
    def search(ranges: tuple[Range, ...], is_known: bool) -> str:
        middle = len(ranges) // 2
        document, left, right = ranges[middle]
        if not is_known and ranges[0][0] == ranges[-1][0]:
            return f"{tree} = {document:d} AND {search(ranges, True)}"
        if not middle:
            return f"{place} BETWEEN {left:d} AND {right:d}"
        is_earlier = f"({tree}, {place}) < ({document:d}, {left:d})"
        if is_known:
            is_earlier = f"{place} < {left:d}"
        earlier, later = search(ranges[:middle], is_known), search(ranges[middle:], is_known)
        return f"CASE WHEN {is_earlier} THEN {earlier} ELSE {later} END"

    return search(every, False)


class LeadsToLeaf(Func):
    """For a dummy: whether a leaf below it is within these kind ranks, and if asked, public."""

    output_field = BooleanField()

    def __init__(self, is_public: bool, ranks: Sequence[Func]) -> None:
        super().__init__(F("real_parent"), *ranks)
        self._is_public = is_public

    def as_sql(self, compiler: Any, *_rest: Any, **_more: Any) -> tuple[str, tuple]:
        (parent, _none), *ranks = map(compiler.compile, self.get_source_expressions())
        tests = [f"leaf.real_parent_id = {parent}", f"leaf.dummy_id = {NodeKind.LEAF:d}"]
        tests += ["NOT leaf.is_restricted"] * self._is_public
        tests += [f"leaf.kind_rank <= {rank}" for rank, _values in ranks]
        sql = f"EXISTS (SELECT 1 FROM documents_outlinenode leaf WHERE {' AND '.join(tests)})"
        return sql, tuple(value for _rank, values in ranks for value in values)
