"""Annif's subject vocabulary: `<URI>`, a label and perhaps a notation, between tabs."""

import re

from django.utils.translation import gettext as _

from core.errors import InputError
from core.files.tables import split_table
from thesaurus.formats import table_headings as headings
from thesaurus.formats.file import ThesaurusFile
from thesaurus.formats.format import Fit, Format
from thesaurus.formats.table import read_records
from thesaurus.formats.table_headings import Column
from thesaurus.formats.table_layouts import Record, coverage
from thesaurus.formats.vocabulary import PREFERRED, Vocabulary

_SUBJECT = re.compile(r'\s*"?<\w+:[^\s<>]+>"?([\t,;|]| +)')
_COLUMNS = [Column("", role, None, True) for role in (headings.URI, PREFERRED, headings.NOTATION)]


def _fits(file: ThesaurusFile) -> Fit:
    return Fit.of(sum(bool(_SUBJECT.match(line)) for line in file.sample) > len(file.sample) / 2)


def read_annif(file: ThesaurusFile) -> Vocabulary:
    vocabulary, records = Vocabulary(), list[Record]()
    for number, line in file.lines():
        if not (start := _SUBJECT.match(line)):
            if records:
                raise InputError(_("The line starts with no <URI>."), line=number)
            vocabulary.warnings.add(_("Rows above the first concept are not used"), line)
            continue
        cells = re.split(r" *\t| +", line.strip(), maxsplit=1)
        if start[1].strip() or re.search(r'(^|\t)".*"(\t|$)', line):  # As a spreadsheet saves it.
            cells = split_table(f"sep={start[1][0]}\n{line}")[0].cells
        else:
            cells[1:] = [cell for rest in cells[1:] for cell in rest.split("\t")]
        cells[0] = cells[0].strip("<> ")
        if any(cells[3:]):
            raise InputError(
                _("A line has a URI, a label and a notation, and no more."), line=number
            )
        pairs = zip(_COLUMNS, cells, strict=False)
        records.append(Record(number, [(column, cell) for column, cell in pairs if cell.strip()]))
    vocabulary.covers = coverage([], records, file.language)
    read_records(vocabulary, records, file.language)
    return vocabulary


FORMAT = Format("annif", "Annif TSV", (".tsv",), _fits, read_annif)
