"""A line of tagged text."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from thesaurus.formats import table_headings as headings
from thesaurus.formats.table_headings import Column, is_tag, read_heading
from thesaurus.formats.table_relations import RELATION_TYPES
from thesaurus.formats.vocabulary import PREFERRED, SYNONYM

HEAD = "head"
_HEAD_TAGS = {"lt", "term", "descriptor"}
_NO_TAG = Column("")
# Blanks, or the dots and dashes that printed hierarchies indent with.
_MARGIN = re.compile(r"\s*+(?:(?:[.·•]+|[-*+]+(?=\s))\s++)*+")
_TAGGED = re.compile(
    r"(?P<tag>[^\W\d_]{1,20}(?:[ +][^\W\d_]{1,20}){0,5}?)"
    r"(?P<level>\d{0,2})(?P<language>@[\w-]{2,35})?"
    r"(?:\s*(?P<mark>[:=：])(?!>)\s*|(?P<tab>\t)\s*|$)"
)
_SPACED = re.compile(r"(?P<tag>[^\W\d_]{1,8}\+?)(?P<level>\d{0,2})\.?\s+")

# As in `U.F. Vessels` and `[BT] Vehicles`.
_DRESSED = re.compile(r"(?:((?:[A-Z]\.){2,3})|\[(\w{2,5})\])\s+(?=\S)")
# As in `Vessels USE Boats`. The small letter or the gap tells it from `LAND USE PLANNING`.
_LEAD = re.compile(r"(.*?(?:[a-z]\)? |\S\t|\S  ))\s*+USE\s+(\S.*)")
_PAGE_NUMBER = re.compile(r"\s*[-–] \d+ [-–]\s*")


class Line(NamedTuple):
    number: int
    indent: int
    text: str
    tag: str = ""
    column: Column = _NO_TAG  # What the tag stands for.
    value: str = ""
    is_punctuated: bool = False
    level: int = 0  # As in NT2.

    def continues(self, tag: "Line") -> bool:
        """Whether it stands under the tag's value."""
        if self.column.role and (self.level or self.indent <= tag.indent + len(tag.tag)):
            return False
        return self.indent > tag.indent + 1 and not (
            self.column.role and self.is_punctuated and self.tag.isupper()
        )

    @property
    def may_be_tag(self) -> bool:
        """One that we do not know."""
        return bool(
            re.fullmatch("[A-Z]{2,4}", self.tag) or (self.is_punctuated and self.tag.isalpha())
        )


def split_lines(numbered: Iterable[tuple[int, str]]) -> list[Line]:
    lines = [_split_line(at, raw) for at, raw in numbered if not _PAGE_NUMBER.fullmatch(raw)]
    return _with_lone_tags(list(_with_leads_parted(lines)))


def _with_leads_parted(lines: list[Line]) -> Iterator[Line]:
    for line, below in pairwise([*lines, Line(0, 0, "")]):
        is_alone = not (line.indent or line.column.role or below.indent or below.column.role)
        if is_alone and "USE" in line.text and (lead := _LEAD.fullmatch(line.text[:1000])):
            yield Line(line.number, 0, lead[1].strip())
            yield _split_line(line.number, f" USE: {lead[2]}")
        else:
            yield line


def _with_lone_tags(lines: list[Line]) -> list[Line]:
    """A tag may stand alone above its values. One such word may be a term, as NT is a territory."""
    lone = {
        at: column
        for at, (line, below) in enumerate(pairwise(lines))
        if 0 < line.indent < below.indent - 1 and not line.column.role
        if _TAGGED.fullmatch(line.text) and (" " in line.text or is_tag(line.text))
        if (column := _column(line.text, "")).role in RELATION_TYPES
    }
    if len({column.role for column in lone.values()}) > 1:
        for at, column in lone.items():
            line = lines[at]
            lines[at] = line._replace(tag=line.text, column=column, value="", is_punctuated=True)
    return lines


def _split_line(number: int, raw: str) -> Line:
    margin = _MARGIN.match(raw)
    assert margin is not None
    indent, text = len(margin[0].replace("\u3000", "  ").expandtabs(8)), raw[margin.end() :].strip()
    if (
        indent and text.startswith("=") and not text.startswith("=>")
    ):  # As TemaTres marks a synonym.
        return Line(number, indent, text, "=", Column("=", SYNONYM, None, True), text[1:], True)
    dressed = _DRESSED.match(text)
    if indent and dressed and is_tag(tag := dressed[2] or dressed[1].replace(".", "")):
        return Line(number, indent, text, tag, _column(tag, ""), text[dressed.end() :], True)
    marked, spaced = _TAGGED.match(text), _SPACED.match(text)
    if marked and (marked["mark"] or marked["tab"]):
        is_compound = marked["tag"].upper() == "USA" and marked["mark"] == "="  # USE, with AND.
        column = _column("USE" if is_compound else marked["tag"], marked["language"] or "")
        if column.role or not (spaced and is_tag(spaced["tag"])):
            value, level = text[marked.end() :], int(marked["level"] or 0)
            return Line(number, indent, text, marked["tag"], column, value, True, level)
    if not spaced:
        return Line(number, indent, text or raw.strip())
    tag = spaced["tag"]
    column = _column(tag, "") if is_tag(tag) else Column(tag)
    return Line(
        number, indent, text, tag, column, text[spaced.end() :], False, int(spaced["level"] or 0)
    )


def _column(tag: str, language: str) -> Column:
    if tag.casefold() in _HEAD_TAGS and not language:
        return Column(tag, HEAD)
    if tag.casefold() in headings.IGNORED_TAGS:
        return Column(tag, headings.IGNORED)
    column = read_heading(tag + language)._replace(is_one_per_line=True)
    if column.role == PREFERRED and not column.language and tag.casefold() != "pt":
        # Under a term, “preferred term” names the one to use instead.
        return column._replace(role=headings.USE if is_tag(tag) else headings.UNKNOWN)
    if not column.role and tag.casefold() in headings.LANGUAGE_TAGS:
        return Column(tag, PREFERRED, headings.LANGUAGE_TAGS[tag.casefold()])
    is_layout = column.role in (headings.LEVEL, headings.RELATION, headings.TARGET)
    return Column(tag) if is_layout else column
