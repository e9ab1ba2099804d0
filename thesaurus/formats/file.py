"""A thesaurus file, as text, rows or XML. Each view is read when a format first asks for it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice
from pathlib import Path

from django.utils.translation import gettext as _
from lxml import etree

from core import limits
from core.errors import InputError
from core.files.encodings import marked_encoding
from core.files.sources import Source
from core.files.tables import is_spreadsheet
from core.files.text import read_text
from documents.parsers.reader import XmlReader
from thesaurus.formats.vocabulary import term_text

SAMPLE_BYTES = 64 * 1024
_SAMPLE_LINES = 200
_STEP_BYTES = 4 * limits.MB
_LEADING_COMMENTS = re.compile(r"(?:\s*+#[^\r\n]*+)*+\s*+")
_XML = re.compile(r"<(\?xml|\?[\w-]+\s|!--|!DOCTYPE|[^\W\d][\w.:-]*(\s*/?>\s*<|\s+[\w.:-]+\s*=))")
_XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"


@dataclass(frozen=True)
class Options:
    format: str | None = None
    repair: bool = False
    encoding: str | None = None
    language: str = ""  # For terms and notes that state none.
    layout: str | None = None  # Of a table without headings.


class ThesaurusFile:
    def __init__(self, source: Source, options: Options, folder: Path | None = None) -> None:
        """`folder` is set where the user named a folder or an archive of several files."""
        self.source, self.options, self.folder = source, options, folder
        self.language = options.language
        self._notes: list[str] = []
        self._xml = XmlReader(source, options.repair)

    @property
    def warnings(self) -> list[str]:
        """What decoding and parsing have guessed or repaired."""
        return [*self._notes, *self._xml.warnings]

    def is_named(self, *endings: str) -> bool:
        return self.source.name.lower().endswith(endings)

    @cached_property
    def head(self) -> bytes:
        with self.source.path.open("rb") as file:
            return file.read(SAMPLE_BYTES)

    @cached_property
    def start(self) -> str:
        """The first characters after any comments, decoded well enough to see their markup."""
        text = self.head.decode(marked_encoding(self.head) or "utf-8", "replace").lstrip("\ufeff")
        return _LEADING_COMMENTS.sub("", text, count=1)

    @cached_property
    def is_xml(self) -> bool:
        return bool(_XML.match(self.start))

    @cached_property
    def is_workbook(self) -> bool:
        return is_spreadsheet(self.source)

    @cached_property
    def text(self) -> str:
        text, notes = read_text(self.source, self.options.encoding)
        self._notes += notes
        return text

    def lines(self) -> Iterator[tuple[int, str]]:
        """Numbered, without blank lines and comments."""
        for number, line in enumerate(self.text.split("\n"), 1):
            if line.strip() and not line.lstrip().startswith("#"):
                yield number, line

    @cached_property
    def sample(self) -> list[str]:
        """The first of `lines`. XML and workbooks have none."""
        if self.is_xml or self.is_workbook:
            return []
        return [line[:SAMPLE_BYTES] for _number, line in islice(self.lines(), _SAMPLE_LINES)]

    @cached_property
    def _steps(self) -> tuple[etree._Element, Iterator[tuple[etree._Element, bool]]]:
        steps = self._xml.grow(_STEP_BYTES)
        first = next((step for step in steps if len(step[0]) > 1 or step[1]), None)
        if first is None:
            raise InputError(_("The file holds no concept."))
        return first[0], chain([first], steps)

    @property
    def root(self) -> etree._Element:
        """With at least its first child."""
        return self._steps[0]

    def holds(self, name: str) -> bool:
        """Whether it is XML with such an element near its start, in any namespace."""
        return self.is_xml and next(self.root.iter(f"{{*}}{name}"), None) is not None

    def children(self) -> Iterator[etree._Element]:
        """The root's. Each is dropped once it is read, so that a large file needs little memory."""
        for root, is_finished in self._steps[1]:
            count = len(root) if is_finished else max(len(root) - 1, 0)
            yield from (child for child in root[:count] if isinstance(child.tag, str))
            del root[:count]

    def records(self, *names: str) -> Iterator[etree._Element]:
        """The elements with these names, in any namespace."""
        if etree.QName(self.root).localname in names:
            return iter([self.tree()])
        tags = [f"{{*}}{name}" for name in names]
        return (record for child in self.children() for record in child.iter(*tags))

    def tree(self) -> etree._Element:
        """The root, with all below it."""
        *_earlier, (root, _finished) = self._steps[1]
        return root


def stated_language(element: etree._Element) -> str:
    """The nearest `xml:lang`."""
    stated = (each.get(_XML_LANG) for each in (element, *element.iterancestors()))
    return next((language for language in stated if language is not None), "")


def text_of(element: etree._Element | None) -> str:
    return "" if element is None else term_text("".join(element.itertext()))
