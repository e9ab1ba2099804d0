"""An entry's code starts with that of its parent."""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.errors import InputError
from documents.classifications.codes import codes_nest, nest_by_codes
from documents.classifications.columns import Columns, Plan
from documents.classifications.hierarchy import (
    path_separator,
)
from documents.classifications.layout import Layout
from documents.classifications.lists import Line, indented_share
from documents.classifications.rows import labelled_entries
from documents.classifications.tree import Classification, Entry


def plan_by_codes(columns: Columns) -> Plan | None:
    coded = columns.code_columns()
    is_one_per_row = (it for it in coded if it.is_unique or it is columns.code)
    code = next((it for it in is_one_per_row if codes_nest(it.filled)), None)
    code = code or (coded[0] if coded and columns.layout == "codes" else None)
    label = columns.label_column(code)
    if not code or not label:
        return None
    return Plan(label, code, doubts=() if columns.label or label.role == "label" else ("levels",))


def _nest(columns: Columns, plan: Plan, result: Classification) -> None:
    nest_by_codes(list(labelled_entries(columns, plan, result, needs_code=True).values()), result)


def _fits_lines(lines: list[Line], entries: list[Entry]) -> bool:
    return (
        indented_share(lines) < 1 / 4
        and codes_nest([entry.code for entry in entries])
        and not path_separator([entry.label for entry in entries], is_certain=False)
    )


def _nest_lines(lines: list[Line], entries: list[Entry], result: Classification) -> None:
    if not entries[-1].code:
        raise InputError(_("The line starts with no code."), line=entries[-1].line)
    result.notes += [entry.label for entry in entries if not entry.code]
    nest_by_codes([entry for entry in entries if entry.code], result)


LAYOUT = Layout(
    "codes",
    gettext_lazy("Codes or tree numbers that nest by prefix"),
    plan_by_codes,
    _nest,
    _fits_lines,
    _nest_lines,
)
