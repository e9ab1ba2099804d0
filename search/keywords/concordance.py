"""Every occurrence of a query's words in its context, for page, route and command."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from django.utils.translation import gettext as _
from rest_framework import serializers

from core import limits
from core.analysis.words import fold, split_words
from core.arrays import EMPTY, Ints, joined, offsets
from core.database import snapshot
from core.errors import LimitError
from core.http.responses import Export
from core.http.rest import ListSchema
from documents.access.rules import Access
from documents.storage.partition_rows import read_packed
from search.index.emphasis import blocks_of
from search.index.view import View
from search.index.xml_text import XmlText
from search.keywords.parameters import HitParameters
from search.keywords.service import WordSearch
from search.matching.occurrences import NO_POSITION, Occurrences, lies_within, merged
from search.matching.slca import satisfies
from search.results.context import Context, ContextReader
from search.results.downloads import csv_table
from search.results.hits import Found, describe_hits
from search.results.marks import marks_of, packed
from search.results.parameters import HitSchema

# So many occurrences have their text in memory at once.
_AT_ONCE = 200
_COLUMNS = ["left", "match", "right", "document", "title", "breadcrumb", "element", "permalink"]


class ConcordanceParameters(HitParameters):
    q = serializers.CharField(help_text="As for a search. Each word or phrase gives its own rows.")
    unit = group = budget = inherit = rank = None  # type: ignore[assignment]
    sort = serializers.ChoiceField(
        ["place", "left", "right"],
        default="place",
        help_text="place in the documents, or by the words to the left or to the right.",
    )
    limit = serializers.IntegerField(
        default=50, min_value=0, max_value=limits.PAGE_SIZE, help_text="Rows per page."
    )
    format = serializers.ChoiceField(
        ["json", "csv"], default="json", help_text="json, or csv to download every row."
    )


class RowSchema(HitSchema):
    left = serializers.CharField(help_text="Plain text, as are `match` and `right`.")
    match = serializers.CharField()
    right = serializers.CharField()


class ConcordanceSchema(ListSchema):
    results = RowSchema(many=True)


class _Row(NamedTuple):
    view: View
    found: Occurrences
    at: int

    def hit(self) -> Found:
        own = slice(self.at, self.at + 1)
        block = blocks_of(self.view.skeleton, self.found.elements[own]).item(0)
        return Found(self.view, block, marks=packed(marks_of(self.found, own, 0)))


def concordance(parameters: dict[str, Any], access: Access) -> dict[str, Any]:
    """Answers what `ConcordanceParameters.read` returned. For a download, with all rows."""
    is_download, sort = parameters["format"] == "csv", parameters["sort"]
    offset = parameters["offset"]
    page = slice(None) if is_download else slice(offset, offset + parameters["limit"])
    with snapshot():
        table = _Table(WordSearch(parameters | {"unit": "fragment", "inherit": False}, access))
        order = table.by_place()
        if (is_download or sort != "place") and len(order) > limits.CONCORDANCE_ROWS:
            cause = _(
                "There are %(count)s occurrences, and at most %(most)s can be sorted or downloaded."
                " Narrow the search."
            )
            raise LimitError(
                cause % {"count": f"{len(order):,}", "most": f"{limits.CONCORDANCE_ROWS:,}"}
            )
        rows = table.rows(order[page] if sort == "place" else order)
        read = list(zip(rows, _contexts(rows), strict=True))
        if sort != "place":
            read = sorted(read, key=lambda pair: _sort_key(pair[1], sort))[page]
        hits = describe_hits([row.hit() for row, _context in read], access)
    results = [context._asdict() | hit for (_row, context), hit in zip(read, hits, strict=True)]
    return {"count": len(order), "results": results}


def download_concordance(rows: Sequence[dict[str, Any]]) -> Export:
    return Export([csv_table(_COLUMNS, rows)], "text/csv; charset=utf-8", "concordance.csv")


class _Table:
    """The occurrences, numbered from one view to the next.

    One counts if it lies in a hit, or if its own block answers the query: a paragraph is no hit
    when a note inside it is one.
    """

    def __init__(self, search: WordSearch) -> None:
        self._parts: list[tuple[View, Occurrences]] = []
        hits = {searched.part.view: some for searched, some in search.ranking.hits}
        for part, words in search.ranking.searched:
            view, skeleton = part.view, part.view.skeleton
            found = merged([words[group] for group in search.plan.wanted])
            found = found.take(found.positions != NO_POSITION)
            blocks = blocks_of(skeleton, found.elements)
            counts = np.zeros(len(blocks), dtype=bool)
            counts[search.narrowing.passed_by(view, search.unit, blocks)] = True
            counts &= satisfies(search.plan.formula, words, blocks, skeleton.end[blocks])
            if view in hits:
                counts |= lies_within(skeleton, found.elements, hits[view].starts)
            self._parts.append((view, found.take(counts)))
        self._bounds = offsets([len(found.keys) for _view, found in self._parts])

    def by_place(self) -> Ints:
        if not self._parts:
            return EMPTY
        documents = [
            view.documents[view.skeleton.document_of(found.elements)] for view, found in self._parts
        ]
        positions = [found.positions for _view, found in self._parts]
        return np.lexsort((joined(positions), joined(documents)))

    def rows(self, numbers: Ints) -> list[_Row]:
        parts = self._bounds.searchsorted(numbers, "right") - 1
        places = zip(parts.tolist(), (numbers - self._bounds[parts]).tolist(), strict=True)
        return [_Row._make([*self._parts[part], at]) for part, at in places]


def _contexts(rows: Sequence[_Row]) -> Iterator[Context]:
    for start in range(0, len(rows), _AT_ONCE):
        some = [
            (row.view, marks_of(row.found, slice(row.at, row.at + 1), 0))
            for row in rows[start : start + _AT_ONCE]
        ]
        wanted = {view.partition_at(mark.position) for view, marks in some for mark in marks}
        reader = ContextReader(XmlText.of(read_packed(wanted)))
        yield from (reader.read(view, marks) for view, marks in some)


def _sort_key(context: Context, side: str) -> list[str]:
    """The words on one side, from the nearest outwards."""
    words = split_words(fold(getattr(context, side)))
    return words[::-1] if side == "left" else words
