"""Tells the notes in a list from its entries."""

import re
from dataclasses import replace

from django.utils.translation import gettext as _

from core.errors import InputError
from documents.classifications.lists import Line
from documents.classifications.tree import Classification

_MARKED = re.compile(
    r"(?i:(scope )?notes?|definition|description|comment|examples?|includes?|inclusions?|incl\.?"
    r"|excludes?|exclusions?|excl\.?|see( also)?|used for|synonyms?|remarque|hinweis|nota"
    r"|주|비고|정의|설명|예시|포함|제외|sn|uf|rt|use)\s*[:：]|(SN|UF|RT|USE|N\.B\.)\s|※|\(.*\)$|\[.*\]$"
)
_HIERARCHY_TAG = re.compile(r"(BT|NT)\d?(:|\s)")
_SENTENCE_WORDS = 5


def _is_sentence(line: Line) -> bool:
    return line.text.endswith((".", "。")) and len(line.text.split()) >= _SENTENCE_WORDS


def without_notes(lines: list[Line], result: Classification) -> list[Line]:
    """A note goes to the entry that it stands under, with the lines that it runs on to."""
    tagged = [line for line in lines if _HIERARCHY_TAG.match(line.text)]
    if len(tagged) > len(lines) / 10:
        cause = _("This is tagged text, whose indentation is no tree. Import it as a thesaurus.")
        raise InputError(cause, line=tagged[0].number)
    margin = min(line.indent for line in lines)
    # Where the top entries are sentences too, a full stop says nothing.
    has_names = not any(_is_sentence(line) for line in lines if line.indent == margin)
    kept: list[Line] = []
    opened: list[int] = []  # The places in `kept` of the entries above, from the top down.
    note: Line | None = None
    for line, following in zip(lines, [*lines[1:], None], strict=True):
        is_leaf = following is None or following.indent <= line.indent
        if note is None or line.indent <= note.indent:
            is_prose = has_names and is_leaf and _is_sentence(line) and not line.text[0].isdigit()
            is_marked = _MARKED.match(line.text) and (is_leaf or line.text[0] not in "([")
            note = line if kept and (is_marked or is_prose) else None
            while len(opened) > bool(note) and kept[opened[-1]].indent >= line.indent:
                opened.pop()
        if note is None or not opened:
            note = None
            opened.append(len(kept))
            kept.append(line)
            continue
        owner = kept[opened[-1]]
        kept[opened[-1]] = replace(owner, note=f"{owner.note} {line.text}".lstrip())
        if line is note:
            text = _("“%(note)s” was read as a note on “%(label)s”.")
            result.warn(line.number, text % {"note": line.text[:80], "label": owner.text[:80]})
    return kept
