"""XML as people save it, into lxml trees."""

from collections.abc import Iterator

from django.utils.translation import gettext as _
from lxml import etree

from core import limits
from core.files.archives import blaming
from core.files.encodings import EncodingError, choose_encoding, decoded, marked_encoding
from core.files.sources import Source
from documents.parsers.faults import MalformedError
from documents.parsers.parse import Element, Parse, Steps, check_nesting
from documents.parsers.prolog import declared_encoding

_CHUNK_BYTES = limits.MB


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

    def grow(self, step_bytes: int, checks_nesting: bool = True) -> Steps:
        """The tree after each step. Finished elements may be deleted, but not the last path.

        To check the nesting takes a walk, which a caller that learns the depth anyway can spare.
        """
        with blaming(self.source.name):
            parse = self._prepare(step_bytes)
            try:
                if self.repair:
                    parse.plan_repairs()
                for root, finished in parse.steps(step_bytes):
                    if checks_nesting:
                        check_nesting(root)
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

    def _prepare(self, step_bytes: int) -> Parse:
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

        remedy = _("Name it with the option “encoding”, or save the file as UTF-8.")
        if declared := declared_encoding(next(raw())):
            remedy = _("Name it in the XML declaration, or save the file as UTF-8.")
        encoding = choose_encoding(raw, declared, remedy, source.encoding)
        self.warnings = [encoding.warning] if encoding.warning else []

        def transcoded() -> Iterator[bytes]:
            return (text.encode() for text in decoded(raw(), encoding.codec))

        return Parse(raw if encoding.codec == "utf-8" else transcoded, source, size <= step_bytes)


def takes_encoding(source: Source) -> bool:
    """Whether it neither marks nor declares one."""
    with source.path.open("rb") as file:
        head = file.read(_CHUNK_BYTES)
    return not (marked_encoding(head) or declared_encoding(head))


def parse_text(xml: str, name: str = "") -> Element:
    """Pasted XML. No file is read."""
    with blaming(name):
        try:
            content = xml.encode()
        except UnicodeEncodeError as error:
            line = xml.count("\n", 0, error.start) + 1
            raise EncodingError(_("The text holds half of a surrogate pair."), line=line) from error
        root, _finished = next(Parse(lambda: [content], None, True).steps(len(content)))
        check_nesting(root)
    return root


def _epilog(root: Element) -> str:
    return "".join(f"\n{etree.tostring(node, encoding='unicode')}" for node in root.itersiblings())
