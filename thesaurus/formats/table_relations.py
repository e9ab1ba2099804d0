"""Tables whose rows name a relation: `Boats, UF, Vessels`, or `UF, Vessels` under `Boats`."""

from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from thesaurus.formats import table_headings as headings
from thesaurus.formats.links import BROADER, NARROWER, RELATED, REPLACED_BY
from thesaurus.formats.table_headings import Row, is_tag, role_of
from thesaurus.formats.vocabulary import HIDDEN, NOTE_KINDS, SYNONYM, Warnings

TO_CONCEPTS = (BROADER, NARROWER, RELATED, REPLACED_BY, headings.USE)
RELATION_TYPES = (*TO_CONCEPTS, SYNONYM, HIDDEN, *NOTE_KINDS)
_ROWS_SEARCHED = 50


def _tag_place(cells: Sequence[str]) -> int | None:
    if len(cells) > 2 and role_of(cells[1]) in RELATION_TYPES and not role_of(cells[0]):
        return 1 if cells[2] and not is_tag(cells[2]) else None
    is_tagged = is_tag(cells[0]) and role_of(cells[0]) in RELATION_TYPES
    return 0 if is_tagged and len(cells) > 1 and cells[1] and not is_tag(cells[1]) else None


def names_relations(rows: Sequence[Row]) -> bool:
    """Without headings that say so."""
    sample = [cells for _line, cells in rows[:_ROWS_SEARCHED] if any(cells[1:])]
    if not sample or sum(bool(role_of(cell)) for cell in sample[0]) > 1 + bool(
        _tag_place(sample[0])
    ):
        return False
    if _tag_place(rows[0][1]) == 0:  # With no term above it, it is a term.
        return False
    tagged = [cells for cells in sample if _tag_place(cells) is not None]
    untagged = [cells for cells in sample if _tag_place(cells) is None and cells[0]]
    is_under_term = len(sample) < len(rows[:_ROWS_SEARCHED]) or any(map(is_tag, sample[0]))
    return len(tagged) > len(untagged) and (len(tagged) > 1 or is_under_term)


def as_triples(rows: Sequence[Row], warnings: Warnings) -> Iterator[Row]:
    """A term, a relation and a value in each row. Blank cells repeat the row above."""
    start = next(at for at, (_line, cells) in enumerate(rows) if _tag_place(cells) is not None)
    if _tag_place(rows[start][1]) and rows[start][1][0]:
        # No term stands on a row of its own, so the rows above are titles.
        for _line, cells in rows[:start]:
            warnings.add(_("Rows above the first concept are not used"), " ".join(cells).strip())
        rows = rows[start:]
    term = tag = ""
    for line, cells in rows:
        place = _tag_place(cells)
        if place == 0:
            tag, values = cells[0], cells[1:]
        elif place or cells[0]:
            term, tag, values = cells[0] or term, "".join(cells[1:2]), cells[2:]
        elif len(cells) > 2 and cells[1] and cells[2]:
            tag, values = cells[1], cells[2:]
        else:
            values = cells
        value, *others = [value for value in values if value] or [""]
        for other in others:
            warnings.add(_("Columns that are not used"), other)
        yield line, [term, tag, value]
