"""Writes the DODI paper's XML form: `level_a`, `level_b`, ... with EI records as attributes."""

from collections.abc import Iterable, Iterator
from string import ascii_lowercase
from typing import NamedTuple
from xml.sax.saxutils import escape, quoteattr

ENCODINGS = ["utf-8", "euc-kr"]


class PaperNode(NamedTuple):
    label: str
    code: str
    dtid: int
    nid: int
    depth_id: int
    etid: int
    dummy_id: int


def level_tag(level: int) -> str:
    letters = ""
    while level >= 0:
        level, letter = level // 26 - 1, level % 26
        letters = ascii_lowercase[letter] + letters
    return f"level_{letters}"


def paper_elements(nodes: Iterable[PaperNode]) -> Iterator[str]:
    """The XML of nodes that come in depth-first order. No indentation: it would join the labels."""
    open_levels: list[int] = []
    for node in nodes:
        while open_levels and open_levels[-1] >= node.depth_id:
            yield f"</{level_tag(open_levels.pop())}>"
        record = " ".join(f'{field}="{getattr(node, field)}"' for field in PaperNode._fields[2:])
        code = f" code={quoteattr(node.code)}" if node.code else ""
        # A line break inside the tag keeps the file readable without touching any text.
        yield f"<{level_tag(node.depth_id)} {record}{code}\n>{escape(node.label)}"
        open_levels.append(node.depth_id)
    for level in reversed(open_levels):
        yield f"</{level_tag(level)}>"


def write_paper_form(nodes: Iterable[PaperNode], encoding: str = "utf-8") -> Iterator[bytes]:
    yield f'<?xml version="1.0" encoding="{encoding.upper()}"?>\n'.encode()
    for text in paper_elements(nodes):
        yield text.encode() if encoding == "utf-8" else b"".join(map(_euc_kr, text))
    yield b"\n"


def _euc_kr(character: str) -> bytes:
    encoded = character.encode("euc-kr", "xmlcharrefreplace")
    # Python spells a syllable that EUC-KR lacks in eight bytes, which few parsers read.
    is_plain = len(encoded) <= 2 and character != "\u3164"
    return encoded if is_plain else b"&#%d;" % ord(character)
