"""Tagged text, as MultiTes, TemaTres and printed thesauri have it, and its indented form.

A term stands on a line of its own, and each line below it is a tag and a value. An indented line
with no tag is a narrower term.
"""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from django.utils.translation import gettext as _

from core import limits
from core.errors import InputError, LimitError
from thesaurus.formats import solr, tagged_writer
from thesaurus.formats import table_headings as headings
from thesaurus.formats.file import ThesaurusFile
from thesaurus.formats.format import Fit, Format
from thesaurus.formats.links import BROADER, NARROWER
from thesaurus.formats.table import read_records
from thesaurus.formats.table_headings import Column
from thesaurus.formats.table_layouts import Record
from thesaurus.formats.tags import HEAD, Line, split_lines
from thesaurus.formats.vocabulary import NOTE_KINDS, PREFERRED, SYNONYM, Vocabulary, term_text

# Around the records of a Livelink (BASIS) dump, where a + at its end continues a line.
_DUMP_START = re.compile(r"\s*(BEGIN_LAYOUT|BEGIN_REL)\b", re.IGNORECASE)
_DUMP_MARKUP = re.compile(
    r"(?is)^BEGIN_LAYOUT.*?^END_LAYOUT|^(<<<|ACTION_CODE|BEGIN_REL|END_REL)[^\n]*", re.MULTILINE
)
_TERM, _ABOVE = Column("", PREFERRED), Column("", BROADER, None, True)


def _lines(file: ThesaurusFile) -> Iterator[tuple[int, str]]:
    text = file.text
    is_dump = bool(_DUMP_START.match(text))
    if is_dump:
        text = _DUMP_MARKUP.sub(lambda found: "\n" * found[0].count("\n"), text)
    started = ""
    for number, line in enumerate([*text.split("\n"), ""], 1):
        if is_dump and line.endswith("+"):
            started += line[:-1]
            continue
        line, started = started + line, ""
        if term_text(line) and not re.match(r"#+(\s|$)", line):
            yield number, line


def _fits_tags(file: ThesaurusFile) -> Fit:
    lines = split_lines(enumerate(file.sample))
    tags = [line for line in lines if line.column.role]
    if not tags:
        return Fit.of(lines and _DUMP_START.match(file.text))
    is_marked = any(line.indent > lines[0].indent or line.is_punctuated for line in tags)
    heads = [line.text for line in lines if not line.column.role]
    is_table = sum(bool(re.search(r"\S\t+\S|,(?! )", head)) for head in heads) > len(heads) / 4
    is_list = sum(solr.is_rule(line.text) for line in lines) > 0.8 * len(lines)
    indented = [line for line in lines if line.indent > lines[0].indent]
    # A cell of a table may hold a line that looks like a tag.
    is_stray = (is_table or is_list) and len(indented) < len(lines) / 4
    if not is_stray and sum(bool(line.column.role) for line in indented) > len(indented) / 2:
        return Fit.CERTAIN
    if is_table or is_list or len(tags) < len(lines) / (50 if is_marked and len(tags) > 2 else 5):
        return Fit.of(_DUMP_START.match(file.text))
    return Fit.CERTAIN if is_marked or len(tags) > 1 else Fit.PLAUSIBLE


def _fits_indents(file: ThesaurusFile) -> Fit:
    lines = split_lines(enumerate(file.sample))
    if sum(line.indent > lines[0].indent for line in lines) <= len(lines) / 5:
        return Fit.NO
    lists = sum(bool(re.search(r"[,;\t]|=>", line.text)) for line in lines)
    if lists < len(lines) / 2:
        return Fit.CERTAIN
    # As well as a list of synonyms fits, unless every line is one.
    return Fit.PLAUSIBLE if lists < 0.9 * len(lines) else Fit.NO


class _Style(NamedTuple):
    """How most of a file's tags are written, which tells them from terms such as “Use of force”."""

    is_indented: bool
    is_punctuated: bool
    is_upper: bool

    @classmethod
    def of(cls, line: Line, margin: int) -> "_Style":
        return cls(line.indent > margin, line.is_punctuated, not re.search("[a-z]", line.tag))

    def allows(self, line: Line, margin: int) -> bool:
        own = _Style.of(line, margin)
        if line.column.role == HEAD:
            return own.is_punctuated
        if self.is_indented and not own.is_indented:
            return False
        return own.is_punctuated or (own.is_upper if self.is_upper else not self.is_punctuated)


@dataclass
class _Reader:
    vocabulary: Vocabulary
    records: list[Record] = field(default_factory=list)
    # The terms that a line may belong to, from the top down, each with its indentation.
    _open: list[tuple[int, Record]] = field(default_factory=list)
    _last: Line | None = None  # The tag that an untagged line may continue.
    _steps: dict[tuple[str, int], str] = field(default_factory=dict)  # The last NT1, BT2 and so on.

    def read(self, lines: list[Line]) -> None:
        margin = min((line.indent for line in lines), default=0)
        styles = Counter(
            _Style.of(line, margin) for line in lines if line.column.role not in ("", HEAD)
        )
        style = max(styles, key=styles.__getitem__, default=_Style(True, True, True))
        for line in lines:
            last = self._last
            is_unknown_tag = line.may_be_tag and styles and _Style.of(line, margin) == style
            if last and line.continues(last):
                self._continue(last, line)
            elif style.allows(line, margin) if line.column.role else is_unknown_tag and self._open:
                self._tag(line)
            else:
                self._term(line, line.text)

    def _term(self, line: Line, text: str) -> None:
        while self._open and self._open[-1][0] >= line.indent:
            self._open.pop()
        if len(self._open) >= limits.NESTING:
            cause = _("Entries are nested more than %d deep.") % limits.NESTING
            raise LimitError(cause, line=line.number)
        record = Record(line.number, [(_TERM, text)])
        if self._open:
            record.cells.append((_ABOVE, self._open[-1][1].cells[0][1]))
        self.records.append(record)
        self._open.append((line.indent, record))
        self._last = None
        self._steps.clear()

    def _tag(self, line: Line) -> None:
        column = line.column
        if column.role == HEAD:
            self._open.clear()
            self._term(line, line.value)
            return
        while len(self._open) > 1 and self._open[-1][0] >= line.indent:
            self._open.pop()
        if not self._open:
            raise InputError(_("The tag “%s” has no term above it.") % line.tag, line=line.number)
        self._last = line
        self._add(line, line.value)

    def _add(self, line: Line, value: str) -> None:
        role, record = line.column.role, self._open[-1][1]
        if role in (BROADER, NARROWER) and line.level:
            # NT2 is narrower than the NT1 above it.
            self._steps[role, line.level] = value
            if above := self._steps.get((role, line.level - 1)):
                record = Record(line.number, [(_TERM, above)], is_mention=True)
                self.records.append(record)
        if role != headings.IGNORED and (term_text(value) or role in NOTE_KINDS):
            record.cells.append((line.column, value))

    def _continue(self, tag: Line, line: Line) -> None:
        cells = self._open[-1][1].cells
        if tag.column.role in (*NOTE_KINDS, headings.UNKNOWN) and cells[-1][0] == tag.column:
            cells[-1] = tag.column, f"{cells[-1][1]} {line.text}"
        else:
            self._add(tag, line.text)


def _without_repeats(records: list[Record]) -> Iterator[Record]:
    """A term's line adds nothing where a tag repeats it with a language, or as a synonym."""
    synonyms = {term_text(text) for record in records for _column, text in record.of(SYNONYM)}
    named = {
        term_text(text) for record in records for _column, text in record.of(BROADER, NARROWER)
    }
    for record in records:
        head, *rest = record.cells
        if any(it.role in (PREFERRED, headings.URI) and text == head[1] for it, text in rest):
            record.cells = rest
        if rest or term_text(head[1]) not in synonyms or term_text(head[1]) in named:
            yield record


def _without_guide_letters(records: list[Record], vocabulary: Vocabulary) -> list[Record]:
    """An alphabetical display has a letter above the terms that start with it."""
    named = {text for record in records for _column, text in record.cells[1:]}
    kept = []
    for record, following in pairwise(records):
        letter, term = record.cells[0][1], following.cells[0][1]
        is_bare = len(record.cells) == len(letter) == 1 and letter not in named
        if is_bare and letter.isupper() and term.upper().startswith(letter):
            vocabulary.warnings.add(_("The letters that head the alphabet were left out"), letter)
        else:
            kept.append(record)
    return kept + records[-1:]


def read_tagged(file: ThesaurusFile) -> Vocabulary:
    reader = _Reader(Vocabulary())
    reader.read(split_lines(_lines(file)))
    records = _without_guide_letters(reader.records, reader.vocabulary)
    read_records(reader.vocabulary, list(_without_repeats(records)), file.language)
    return reader.vocabulary


def _read_indented(file: ThesaurusFile) -> Vocabulary:
    vocabulary = read_tagged(file)
    if not file.options.format:
        vocabulary.guess = _("Each indented line was read as narrower than the one above, as in")
    return vocabulary


TAGGED = Format(
    "tagged", "Tagged text", (".txt", ".dmp"), _fits_tags, read_tagged, tagged_writer.write
)
INDENTED = Format("indented", "Indented text", (".txt",), _fits_indents, _read_indented)
