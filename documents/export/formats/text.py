"""Plain text, with a line for each passage."""

from collections.abc import Iterator

from documents.export.selection import ExportFormat, Selection
from documents.storage.flags import BLOCK
from documents.storage.markup import ASIDE, CLOSE, EMPTY, MARKUP, OPEN, read_tag, unescape
from documents.storage.roles import SEPARATORS


def write(selection: Selection) -> Iterator[str]:
    line: list[str] = []
    are_blocks: list[bool] = []
    for stretch in selection.content.stretches(selection.span):
        flags = iter(stretch.flags.tolist())
        lines = []
        for at, part in enumerate(MARKUP.split(stretch.xml)):
            if at % 2 == 0:
                line.append(unescape(part))
            elif (tag := read_tag(part)).kind != ASIDE:
                is_block = are_blocks.pop() if tag.kind == CLOSE else bool(next(flags) & BLOCK)
                are_blocks += [is_block] if tag.kind == OPEN else []
                if is_block:
                    lines.append(" ".join("".join(line).split()))
                    line = []
                elif tag.kind == EMPTY and tag.name in SEPARATORS:
                    line.append(" ")
        yield "".join(f"{text}\n" for text in lines if text)
    if rest := " ".join("".join(line).split()):
        yield rest + "\n"


FORMAT = ExportFormat(write, "text/plain; charset=utf-8", ".txt")
