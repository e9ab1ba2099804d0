"""The entries in a table's rows."""

from django.utils.translation import gettext as _

from documents.classifications.columns import Columns, Plan
from documents.classifications.sheet import Column
from documents.classifications.tree import Classification, Entry, attribute_name


def row_entries(columns: Columns, plan: Plan) -> list[Entry]:
    """One for each row, with the columns that the plan does not use as its attributes."""
    others: dict[str, Column] = {}
    for column in columns.all:
        if column not in plan.columns:
            others[attribute_name(column.heading or f"column {column.number}", others)] = column
    return [
        Entry(
            plan.label.values[index],
            row.line,
            plan.code.values[index] if plan.code else "",
            {name: it.values[index] for name, it in others.items() if it.values[index]},
        )
        for index, row in enumerate(columns.rows)
    ]


def labelled_entries(
    columns: Columns, plan: Plan, result: Classification, needs_code: bool = False
) -> dict[int, Entry]:
    """By the index of their row."""
    entries = enumerate(row_entries(columns, plan))
    return {row: entry for row, entry in entries if _is_entry(entry, needs_code, result)}


def _is_entry(entry: Entry, needs_code: bool, result: Classification) -> bool:
    """A row that is none, such as a footnote, goes to the notes."""
    is_code_only = not entry.label and entry.code and " " not in entry.code
    if is_code_only:
        entry.label = entry.code
        result.warn(entry.line, _("“%s” has no label, so its code stands for it.") % entry.code)
    if entry.label and (entry.code or not needs_code):
        return True
    keep_as_note(entry, result)
    return False


def keep_as_note(entry: Entry, result: Classification) -> None:
    text = " ".join(filter(None, [entry.code, entry.label, *entry.attributes.values()]))
    result.notes.append(text)
    result.warn(entry.line, _("“%s” has no place in the tree, and was kept as a note.") % text[:80])
