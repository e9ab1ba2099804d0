"""Reads a stored document as an import would, in bounded memory, keeping its element ids."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from core.arrays import Ints, joined
from core.files.sources import Source
from core.processes.scratch import scratch_folder
from documents.models import Document
from documents.outline.draft import Draft, DraftBuilder
from documents.outline.windows import Windows
from documents.parsers.reader import XmlReader
from documents.profiles.languages import Basis, Language
from documents.profiles.profile import Profile
from documents.storage.field_rows import Value
from documents.storage.languages import language_of
from documents.storage.partition import DecodedPartition


class Analysis(NamedTuple):
    draft: Draft
    flags: Ints
    window_count: int
    values: list[tuple[int, Value]]  # Each with its node's element id.


def analyse_afresh(document: Document, partitions: Iterable[DecodedPartition]) -> Analysis:
    """Uses no database, so it can run in a worker process."""
    with scratch_folder() as folder:
        source = Source(document.name, Path(folder, "document.xml"), Path(folder))
        ids, language = [], None
        with source.path.open("w", encoding="utf-8", newline="") as file:
            for partition in partitions:
                file.write(partition.xml)
                ids.append(partition.ids)
                language = language or Language(language_of(partition.flags.item(0)), Basis.STORED)
        outline, flags = DraftBuilder(document.name), []
        values: list[tuple[int, Value]] = []
        profile = Profile.from_json(document.profile)
        for step in Windows(XmlReader(source), profile, joined(ids), language):
            outline.add(step.window, step.marks)
            flags.append(joined([partition.flags for partition in step.partitions]))
            for partition in step.partitions:
                values += [(node, one) for node, own in partition.fields.items() for one in own]
    return Analysis(outline.finish(), joined(flags), len(flags), values)
