"""XML as people save it, into lxml trees.

The parser only ever sees UTF-8 with no external reference: we decode the file, take its DOCTYPE
out and put in one that declares the entities in use.
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain
from typing import Any

from django.utils.translation import gettext as _
from lxml import etree

from documents import limits
from documents.reading import markup
from documents.reading.encodings import Chunks, EncodingError, choose_encoding, decoded
from documents.reading.entities import Definitions, doctype
from documents.reading.faults import MalformedError, explain, no_root, too_deep
from documents.reading.prolog import Prolog, declared_encoding, split_prolog
from documents.reading.repairs import WRAPPER, Repairs
from documents.reading.sources import Source
from documents.reading.unpacking import blaming

Element = etree._Element
Steps = Iterator[tuple[Element, bool]]

_CHUNK_BYTES = limits.MB
# The DTDs of JATS, EAD and DocBook declare these prefixes, so documents often do not.
_USUAL_PREFIXES = {
    "xmlns:xlink": '"http://www.w3.org/1999/xlink"',
    "xmlns:mml": '"http://www.w3.org/1998/Math/MathML"',
    "xmlns:xsi": '"http://www.w3.org/2001/XMLSchema-instance"',
}


class XmlReader:
    """`prolog` is set by the first step; the other attributes are complete after the last."""

    def __init__(self, source: Source, repair: bool = False) -> None:
        self.source = source
        self.repair = repair
        self.prolog = ""
        self.epilog = ""
        self.attachments: dict[str, bytes] = {}
        self.warnings: list[str] = []

    def read(self) -> Element:
        *_earlier, (root, _finished) = self.grow(64 * limits.MB)
        return root

    def grow(self, step_bytes: int) -> Steps:
        """The tree after each step. Finished elements may be deleted, but not the last path."""
        with blaming(self.source.name):
            parse = self._prepare(step_bytes)
            try:
                if self.repair:
                    parse.plan_repairs()
                for root, finished in parse.steps(step_bytes):
                    self.prolog = parse.prolog.text
                    self.attachments = parse.definitions.attachments
                    if finished:
                        self.epilog = _epilog(root)
                        self.warnings += parse.warnings
                    yield root, finished
            except MalformedError as error:
                if error.is_repairable and not self.repair:
                    error.cause += " " + _("The option “repair” mends this.")
                raise

    def _prepare(self, step_bytes: int) -> "_Parse":
        source = self.source
        size = source.path.stat().st_size
        content = source.path.read_bytes() if size <= _CHUNK_BYTES else None

        def raw() -> Iterator[bytes]:
            if content is not None:
                yield content
                return
            with source.path.open("rb") as file:
                while chunk := file.read(_CHUNK_BYTES):
                    yield chunk

        remedy = _("Name it in the XML declaration, or save the file as UTF-8.")
        encoding = choose_encoding(raw, declared_encoding(next(raw())), remedy)
        self.warnings = [encoding.warning] if encoding.warning else []

        def transcoded() -> Iterator[bytes]:
            return (text.encode() for text in decoded(raw(), encoding.codec))

        return _Parse(raw if encoding.codec == "utf-8" else transcoded, source, size <= step_bytes)


def parse_text(xml: str, name: str = "") -> Element:
    """Pasted XML. No file is read."""
    with blaming(name):
        try:
            content = xml.encode()
        except UnicodeEncodeError as error:
            line = xml.count("\n", 0, error.start) + 1
            raise EncodingError(_("The text holds half of a surrogate pair."), line=line) from error
        root, _finished = next(_Parse(lambda: [content], None, True).steps(len(content)))
    return root


class _Parse:
    """One document in UTF-8, which may take several attempts."""

    prolog: Prolog
    definitions: Definitions

    def __init__(self, chunks: Chunks, source: Source | None, is_one_step: bool) -> None:
        self._chunks = chunks
        self._source = source
        self._is_one_step = is_one_step
        self._names = markup.entity_names(chunks())
        self._mends = self._wraps = self._declares_prefixes = False
        self._notes: list[str] = []
        self._repairs = Repairs()

    @property
    def warnings(self) -> list[str]:
        return self._notes + self._repairs.warnings

    def plan_repairs(self) -> None:
        """A rehearsal, because a missing root shows only at the end and is mended at the start."""
        while True:
            try:
                for root, _finished in self.steps(4 * _CHUNK_BYTES):
                    _keep_last_path(root)
                return
            except MalformedError as error:
                if not self._mends:
                    self._mends = True
                elif error.lacks_single_root and not self._wraps:
                    self._wraps = True
                else:
                    raise

    def steps(self, step_bytes: int) -> Steps:
        steps = self._attempt(step_bytes)
        try:
            first = next(steps)
        except MalformedError as error:
            if not (error.lacks_prefix and self.prolog.system_id):
                raise
            self._declares_prefixes = True
            steps = self._attempt(step_bytes)
            first = next(steps)
        yield first
        yield from steps

    def _attempt(self, step_bytes: int) -> Steps:
        self._notes, self._repairs = [], Repairs()
        chunks = iter(self._chunks())
        if self._mends:
            chunks = self._repairs.mend_characters(chunks)
        self.prolog, rest = split_prolog(chunks)
        texts = self._define_entities()
        inserted = doctype(texts, self._namespaces())
        head = inserted + self.prolog.without_doctype
        if not self.prolog.root_name:
            raise no_root(rest, head.count(b"\n") + 1)
        body = self._body(chain([rest], chunks), head.count(b"\n") + 1, texts)
        root_name = WRAPPER if self._wraps else self.prolog.root_name.decode()

        options: dict[str, Any] = {"encoding": "utf-8", "huge_tree": True, "collect_ids": False}
        parser: Any
        if self._is_one_step:
            parser = etree.XMLParser(**options)
        else:
            tag = "{*}" + root_name.rpartition(":")[2]
            parser = etree.XMLPullParser(events=("start",), tag=tag, **options)

        def run(action: Any, *arguments: bytes) -> Any:
            try:
                result = action(*arguments)
            except etree.XMLSyntaxError as error:
                if not parser.feed_error_log.filter_from_errors():
                    raise MalformedError(_("This is not XML: %s") % error.msg) from error
            # lxml overlooks an error that a warning follows.
            for entry in parser.feed_error_log.filter_from_errors():
                raise explain(entry, self.definitions, len(inserted.decode()))
            return result

        run(parser.feed, head)
        root, fed = None, 0
        for piece in _pieces(body, max(step_bytes, 1)):
            if fed >= step_bytes and root is not None:
                yield _checked(root), False
                fed = 0
            run(parser.feed, piece)
            fed += len(piece)
            for _event, element in () if self._is_one_step else parser.read_events():
                root = element if root is None else root
        yield _checked(run(parser.close)), True

    def _define_entities(self) -> dict[str, str]:
        source, prolog = self._source, self.prolog
        folders = (source.root, source.folder or source.path.parent) if source else (None, None)
        self.definitions = definitions = Definitions(*folders)
        if prolog.subset:
            _check_subset(prolog, definitions)
        definitions.read_subset(prolog.subset.decode())
        self._stated_namespaces = dict(definitions.namespaces)
        if self._names or self._declares_prefixes:
            definitions.read_dtd(prolog.system_id)
        else:
            definitions.attach_dtd(prolog.system_id)
        return definitions.texts(self._names)

    def _namespaces(self) -> dict[tuple[str, str], str]:
        if not self._declares_prefixes:
            return self._stated_namespaces
        self._notes.append(_("Namespace prefixes that the file leaves to its DTD were declared."))
        prefixes = {name: uri for (_tag, name), uri in self.definitions.namespaces.items()}
        used = {
            (self.prolog.root_name.decode(), name): uri
            for name, uri in (_USUAL_PREFIXES | prefixes).items()
            if name != "xmlns" and any(f"{name[6:]}:".encode() in chunk for chunk in self._chunks())
        }
        return used | self._stated_namespaces

    def _body(self, chunks: Iterable[bytes], line: int, texts: dict[str, str]) -> Iterable[bytes]:
        if self._mends:
            chunks = self._repairs.mend_markup(chunks, line, texts)
        if self._wraps:
            self._repairs.note(line, _("put the root element <%s> around everything.") % WRAPPER)
            chunks = chain([f"<{WRAPPER}>".encode()], chunks, [f"</{WRAPPER}>".encode()])
        if any("<" in text for text in texts.values()):
            chunks = markup.Inliner(texts).inline(chunks)
        return chunks


def _check_subset(prolog: Prolog, definitions: Definitions) -> None:
    """It is exported as it stands, so it must be well-formed. These options read no file."""
    parser = etree.XMLParser(resolve_entities=False, huge_tree=True, recover=True, encoding="utf-8")
    with suppress(etree.XMLSyntaxError):
        etree.fromstring(prolog.found[0] + b"<d/>", parser)
    for entry in parser.error_log.filter_from_fatals():
        raise explain(entry, definitions)


def _pieces(chunks: Iterable[bytes], size: int) -> Iterator[bytes]:
    for chunk in chunks:
        for start in range(0, len(chunk), size):
            yield chunk[start : start + size]


def _checked(root: Element) -> Element:
    if deeper := root.xpath("/*" * (limits.NESTING + 1)):
        raise too_deep(deeper[0].sourceline)
    return root


def _keep_last_path(element: Element) -> None:
    while len(element):
        del element[:-1]
        element = element[-1]


def _epilog(root: Element) -> str:
    return "".join(f"\n{etree.tostring(node, encoding='unicode')}" for node in root.itersiblings())
