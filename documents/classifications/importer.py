"""Imports a classification as a document."""

from pathlib import Path, PurePosixPath

from django.utils.translation import gettext as _

from core.errors import InputError
from core.files.archives import blaming
from core.files.detection import reason_to_skip
from core.files.sources import Source, open_source
from core.processes.scratch import scratch_folder
from documents.classifications.options import ReadingOptions
from documents.classifications.reader import (
    check_layout,
    read_classification,
    read_xml_classification,
)
from documents.classifications.registry import LAYOUTS
from documents.classifications.tree import Classification
from documents.importer import ImportOptions, ImportReport, import_sources
from documents.importer.report import DEFAULT_COLLECTION, FileResult, Outcome


def import_classification(
    path: Path,
    *,
    collection: str = DEFAULT_COLLECTION,
    private: bool = False,
    options: ImportOptions | None = None,
    layout: str | None = None,
    encoding: str | None = None,
    header_line: int | None = None,
    label_column: str | None = None,
    code_column: str | None = None,
    parent_column: str | None = None,
) -> ImportReport:
    """A file that cannot be read is a failure in the report, as in any import.

    `options` stands in for `collection` and `private`, and can say more.
    """
    check_layout(layout)
    reading = ReadingOptions(
        layout, encoding, header_line, label_column, code_column, parent_column
    )
    options = options or ImportOptions(collection=collection, private=private)
    try:
        with open_source(path) as source:
            is_xml = not reason_to_skip(source.path, source.name)
            found = (read_xml_classification if is_xml else read_classification)(source, reading)
            return _import(source, found, options) if found else import_sources([source], options)
    except InputError as error:
        return ImportReport([FileResult.failure(error)])


def _import(source: Source, classification: Classification, options: ImportOptions) -> ImportReport:
    with scratch_folder() as folder:
        generated = Source(source.name, Path(folder, "classification.xml"), Path(folder))
        with blaming(source.name):
            generated.path.write_bytes(classification.to_xml(PurePosixPath(source.name).stem))
        report = import_sources([generated], options)
    for result in report.having(Outcome.IMPORTED, Outcome.REPLACED, Outcome.UNCHANGED):
        result.warnings[:0] = classification.warnings
        result.detail = _("Layout: %s.") % LAYOUTS[classification.layout]
    return report
