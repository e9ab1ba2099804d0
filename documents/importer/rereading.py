"""A file with the same bytes as before, imported again with another language or encoding."""

import re
from dataclasses import replace
from pathlib import Path

from core.analysis.codes import language_number
from core.database import snapshot
from core.errors import InputError
from core.files.encodings import codec_named
from core.files.sources import Source
from core.processes.scratch import scratch_folder
from documents.access.content import Content
from documents.access.rules import Access
from documents.importer.reanalysis import prepare_one, stored_xml_task
from documents.importer.report import FileResult, Outcome
from documents.importer.writer import store_reanalysed
from documents.models import Document
from documents.parsers.reader import takes_encoding
from documents.profiles.languages import Basis, Language
from documents.storage.partition_rows import root_language
from documents.storage.transactions import writing

_SAMPLE_BYTES = 4 * 2**20
_NOT_ASCII = re.compile(r"[^\0-\x7f\ufffd]{1,20}")


def was_read_otherwise(document: Document, source: Source) -> bool:
    """Whether the stored text lacks the first letters that the source's encoding decides."""
    if not source.encoding or not takes_encoding(source):
        return False
    with source.path.open("rb") as file:
        sample = file.read(_SAMPLE_BYTES)
    if "\ufffd" not in sample.decode("utf-8", "replace")[:-1]:
        return False  # It is UTF-8, whatever the option says.
    found = _NOT_ASCII.search(sample.decode(codec_named(source.encoding), "replace"))
    with snapshot():
        stored = Content(document, Access.everything()).document_xml()
        return found is not None and not any(found[0] in part for part in stored)


def change_language(result: FileResult, document: Document, code: str) -> FileResult:
    """Analyses the stored XML again, so edits stay. A language that it states stays too."""
    before = language_number(root_language(document.pk))
    if language_number(code) == before:
        return result
    with scratch_folder() as folder, writing():
        task = stored_xml_task(document, Path(folder))
        try:
            batch = prepare_one(replace(task, language=Language(code, Basis.OPTION)))
        except InputError as error:
            return FileResult.failure(error, result.name)
        language = batch.documents[0].language
        if language_number(language.code) == before:
            return result
        store_reanalysed(batch, [document])
    return replace(result, outcome=Outcome.REPLACED, **language.facts)
