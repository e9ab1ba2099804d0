"""Drives lxml over one document.

The parser only ever sees UTF-8 with no external reference: we decode the file, take its DOCTYPE
out and put in one that declares the entities in use.
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain
from typing import Any, TypeAlias

from django.utils.translation import gettext as _
from lxml import etree

from core import limits
from core.files.encodings import Chunks
from core.files.sources import Source
from documents.parsers import markup
from documents.parsers.entities import Definitions, doctype
from documents.parsers.faults import MalformedError, explain, no_root, too_deep
from documents.parsers.prolog import Prolog, split_prolog
from documents.parsers.repairs import WRAPPER, Repairs

Element: TypeAlias = etree._Element
Steps = Iterator[tuple[Element, bool]]


class Parse:
    """One document in UTF-8, which may take several attempts."""

    prolog: Prolog
    definitions: Definitions

    def __init__(self, chunks: Chunks, source: Source | None, is_one_step: bool) -> None:
        self._chunks = chunks
        self._source = source
        self._is_one_step = is_one_step
        self._names = markup.entity_names(chunks())
        self._mends = self._wraps = self._lacks_prefix = False
        self._notes: list[str] = []
        self._repairs = Repairs()

    @property
    def warnings(self) -> list[str]:
        return self._notes + self._repairs.warnings

    def plan_repairs(self) -> None:
        """A rehearsal, because a missing root shows only at the end and is mended at the start."""
        while True:
            try:
                for root, _finished in self.steps(4 * limits.MB):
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
            self._lacks_prefix = True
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
        self._notes += self.prolog.warnings
        for name, text in texts.items():
            if "<" in text and not markup.is_balanced(text.encode()):
                note = _("The entity &%s; holds only a part of an element. It was written out.")
                self._notes.append(note % name)
        inserted = doctype(texts, self._namespaces(), self._tokenised)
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
            tag = "{*}" + (root_name.rpartition(":")[2] or "*")
            parser = etree.XMLPullParser(events=("start",), tag=tag, **options)

        def run(action: Any, *arguments: bytes) -> Any:
            try:
                result = action(*arguments)
            except etree.XMLSyntaxError as error:
                if not parser.feed_error_log.filter_from_errors():
                    raise MalformedError(_("This is not XML: %s") % error.msg) from error
            # lxml overlooks an error that a warning follows.
            for entry in parser.feed_error_log.filter_from_errors():
                fault = explain(entry, self.definitions, len(inserted.decode()))
                if any("<" in text and "\n" in text for text in texts.values()):
                    fault.cause += " " + _("Lines are counted with its entities written out.")
                raise fault
            return result

        run(parser.feed, head)
        root, fed = None, 0
        for piece in _pieces(body, max(step_bytes, 1)):
            if fed >= step_bytes and root is not None:
                yield root, False
                fed = 0
            run(parser.feed, piece)
            fed += len(piece)
            for _event, element in () if self._is_one_step else parser.read_events():
                root = element if root is None else root
        yield run(parser.close), True

    def _define_entities(self) -> dict[str, str]:
        source, prolog = self._source, self.prolog
        folders = (source.root, source.folder or source.path.parent) if source else (None, None)
        self.definitions = definitions = Definitions(*folders)
        if prolog.subset:
            _check_subset(prolog, definitions)
        definitions.read_subset(prolog.subset.decode())
        self._stated_namespaces = dict(definitions.namespaces)
        # Only those of the subset, as the DTD is not always read.
        self._tokenised = [
            key for key, kind in definitions.attribute_types.items() if kind != "CDATA"
        ]
        if self._names or self._may_lack_prefixes:
            definitions.read_dtd(prolog.system_id)
        else:
            definitions.attach_dtd(prolog.system_id)
        return definitions.texts(self._names)

    @property
    def _may_lack_prefixes(self) -> bool:
        # Steps that were handed out cannot be tried again, so a large file is searched first.
        return self._lacks_prefix or (not self._is_one_step and bool(self.prolog.system_id))

    def _namespaces(self) -> dict[tuple[str, str], str]:
        if not self._may_lack_prefixes:
            return self._stated_namespaces
        known = self.definitions.prefixes()
        used, declared = markup.prefixes(self._chunks(), known)
        lacking = sorted(used if self._lacks_prefix else used - declared)
        if lacking:
            note = _("These namespace prefixes were left to the DTD, and are now declared: %s.")
            self._notes.append(note % ", ".join(lacking))
        root = self.prolog.root_name.decode()
        return {(root, f"xmlns:{name}"): known[name] for name in lacking} | self._stated_namespaces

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


def check_nesting(root: Element) -> None:
    if deeper := root.xpath("/*" * (limits.NESTING + 1)):
        raise too_deep(deeper[0].sourceline)


def _keep_last_path(element: Element) -> None:
    while len(element):
        del element[:-1]
        element = element[-1]
