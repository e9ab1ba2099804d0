"""Classifications with one entry on each line: indented, as paths, or led by codes."""

import re
from dataclasses import dataclass

from documents.classifications.codes import CODE
from documents.classifications.tree import Classification, Entry

_MARGIN = re.compile(r"(?P<indent>(?:\s|[│├└─]|[|`+]-- |\|(?=\s{3}))*+)(?:[-*+•·◦▪○●]\s+)?")
_HEADING = re.compile(r"(#+)\s+")
_CODED = re.compile(rf"({CODE})(?:\s+[-–]\s+|[:)]?\s+)(\S.*)")
_QUOTED = re.compile(r'"((?:[^"]|"")*+)"[,;\t]*')
_HEADINGS_FIRST = -1000  # A Markdown heading owns the list below it.


@dataclass(frozen=True, slots=True)
class Line:
    number: int
    indent: int
    text: str
    margin: str = ""
    note: str = ""


def split_lines(text: str, result: Classification) -> list[Line]:
    """Without margins and bullets. Comments go to the notes."""
    has_headings = bool(re.search(r"^##\s+\w", text, re.MULTILINE))
    lines = []
    for number, raw in enumerate(text.split("\n"), 1):
        if quoted := _QUOTED.fullmatch(raw):
            raw = quoted[1].replace('""', '"')
        if has_headings and (heading := _HEADING.match(raw)):
            blanks, indent, label = "", _HEADINGS_FIRST + len(heading[1]), raw[heading.end() :]
        elif re.match(r"#(?![0-9])", raw):
            result.notes.append(raw[1:].strip())
            continue
        else:
            margin = _MARGIN.match(raw)
            assert margin is not None
            blanks = margin["indent"].replace("\u3000", "  ")
            indent = len(blanks.expandtabs(4))
            label = raw[margin.end() :]
        if label := label.strip():
            lines.append(Line(number, indent, label, blanks))
    return lines


def as_path(entry: Entry, separator: re.Pattern[str]) -> list[Entry]:
    """The entry, labelled with the last step of its path, after those above it."""
    steps = [step for step in separator.split(f" {entry.label} ") if step.strip()]
    *above, entry.label = [step.strip() for step in steps] or [entry.label]
    return [*(Entry(label, entry.line) for label in above), entry]


def list_entries(lines: list[Line]) -> list[Entry]:
    found = [_CODED.fullmatch(line.text) for line in lines]
    codes = [coded[1] for coded in found if coded]
    # Only a title may lack a code; `3D printers > Parts` has none, since it would repeat.
    is_coded = (
        all(found[1:])
        and len(set(codes)) > 0.9 * len(codes)
        and 2 * sum(not code.isalpha() for code in codes) > max(len(codes), 2)
    )
    return [
        Entry(coded[2], line.number, coded[1], _attributes(line))
        if coded and is_coded
        else Entry(line.text, line.number, "", _attributes(line))
        for line, coded in zip(lines, found, strict=True)
    ]


def _attributes(line: Line) -> dict[str, str]:
    return {"note": line.note} if line.note else {}


def indented_share(lines: list[Line]) -> float:
    margin = min(line.indent for line in lines)
    return sum(line.indent > margin for line in lines) / len(lines)
