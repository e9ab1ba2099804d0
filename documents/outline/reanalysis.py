"""Reads a stored document as an import would, in bounded memory, keeping its element ids."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from documents.arrays import Ints, joined
from documents.importing.windows import Windows
from documents.models import Document
from documents.outline.draft import Draft, DraftBuilder
from documents.profiles.profile import Profile
from documents.reading.sources import Source
from documents.reading.xml import XmlReader
from documents.scratch import scratch_folder
from documents.storage.partition import Piece


class Analysis(NamedTuple):
    draft: Draft
    flags: Ints
    window_count: int


def analyse_afresh(document: Document, pieces: Iterable[Piece]) -> Analysis:
    """Uses no database, so it can run in a worker process."""
    with scratch_folder() as folder:
        source = Source(document.name, Path(folder, "document.xml"), Path(folder))
        ids = []
        with source.path.open("w", encoding="utf-8", newline="") as file:
            for piece in pieces:
                file.write(piece.xml)
                ids.append(piece.ids)
        outline, flags = DraftBuilder(document.name), []
        for step in Windows(XmlReader(source), Profile.from_json(document.profile), joined(ids)):
            outline.add(step.window, step.marks)
            flags.append(joined([piece.flags for piece in step.pieces]))
    return Analysis(outline.finish(), joined(flags), len(flags))
