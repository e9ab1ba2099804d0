"""Whether an outline node lies in one of many subtrees, as a binary search in SQL.

A list of alternatives would cost a comparison for each subtree and row, and SQLite refuses a
long one.
"""

from collections.abc import Iterable
from typing import Any

from django.db.models import BooleanField, F, Func

Range = tuple[int, int, int]  # A document, and the `lft` and `rght` of a node.


class InSubtrees(Func):
    output_field = BooleanField()

    def __init__(self, ranges: Iterable[Range]) -> None:
        super().__init__(F("tree_id"), F("lft"))
        self._ranges: list[Range] = []
        for document, left, right in sorted(ranges):
            if not self._ranges or (document, left) > self._ranges[-1][::2]:
                self._ranges.append((document, left, right))

    def as_sql(
        self, compiler: Any, connection: Any, *_rest: Any, **_more: Any
    ) -> tuple[str, tuple]:
        tree, place = (compiler.compile(column)[0] for column in self.get_source_expressions())

        def search(ranges: list[Range]) -> str:
            middle = len(ranges) // 2
            document, left, right = ranges[middle]
            is_one_tree = ranges[0][0] == ranges[-1][0]
            if not middle:
                return f"({tree} = {document:d} AND {place} BETWEEN {left:d} AND {right:d})"
            is_earlier = f"{place} < {left:d}"
            if not is_one_tree:
                is_earlier = f"({tree}, {place}) < ({document:d}, {left:d})"
            earlier, later = search(ranges[:middle]), search(ranges[middle:])
            return f"CASE WHEN {is_earlier} THEN {earlier} ELSE {later} END"

        return f"({search(self._ranges)})" if self._ranges else "(1 = 0)", ()
