"""A thesaurus, or one concept, as a file. Errors are raised before the first byte is given."""

import codecs
import csv
import io
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from django.utils.translation import gettext as _
from pyoxigraph import RdfFormat

from core.database import snapshot
from core.errors import InputError, NotFoundError
from core.files.tables import spreadsheet_cell
from documents.access.rules import Access
from documents.outline.paper_form import write_paper_form
from thesaurus.concepts.visibility import visible_concepts
from thesaurus.exchange.entries import load_entries
from thesaurus.formats.levelled import levelled_nodes
from thesaurus.formats.rdf import write_graph
from thesaurus.formats.skos_writer import concept_triples, skos_triples
from thesaurus.formats.solr import write_solr
from thesaurus.formats.table_writer import table_rows
from thesaurus.formats.vocabulary import Entry, Statement, Vocabulary, minted_uri, term_text
from thesaurus.models import Concept, RelationKind, Thesaurus


class ExportFormat(NamedTuple):
    title: str
    media_type: str
    ending: str


EXPORT_FORMATS = {
    "turtle": ExportFormat("SKOS (Turtle)", "text/turtle; charset=utf-8", ".ttl"),
    "rdfxml": ExportFormat("SKOS (RDF/XML)", "application/rdf+xml", ".rdf"),
    "csv": ExportFormat("CSV", "text/csv; charset=utf-8", ".csv"),
    "solr": ExportFormat("Solr", "text/plain; charset=utf-8", ".txt"),
    "dodi": ExportFormat("DODI XML", "application/xml", ".xml"),
}
_SYNTAXES = {"turtle": RdfFormat.TURTLE, "rdfxml": RdfFormat.RDF_XML}
CONCEPT_FORMATS = tuple(_SYNTAXES)


def export_thesaurus(thesaurus: Thesaurus, format: str, access: Access) -> Iterator[bytes]:
    _check_format(format, EXPORT_FORMATS)
    with snapshot():
        entries = load_entries(thesaurus.concepts.all(), access)
        labels = dict(thesaurus.concepts.values_list("uri", "label")) if format == "dodi" else {}
    vocabulary = Vocabulary(
        entries,
        title=term_text(str(thesaurus)),
        uri=thesaurus.uri,
        statements=[Statement(*statement) for statement in thesaurus.statements],
    )
    if format in _SYNTAXES:
        if not vocabulary.statements:
            vocabulary.uri = vocabulary.uri or minted_uri("scheme", thesaurus.name)
        return iter([write_graph(skos_triples(vocabulary), _SYNTAXES[format])])
    if format == "csv":
        return _joined(_csv_lines(table_rows(vocabulary)))
    if format == "solr":
        return _joined(line.encode() for line in write_solr(entries.values()))
    return _joined(write_paper_form(levelled_nodes(vocabulary, labels, thesaurus.pk)))


def export_concept(concept: Concept, format: str, access: Access) -> Iterator[bytes]:
    """The SKOS of one concept, in one of `CONCEPT_FORMATS`."""
    _check_format(format, CONCEPT_FORMATS)
    with snapshot():
        entries = load_entries(Concept.objects.filter(pk=concept.pk), access)
        if not entries:
            raise NotFoundError(_("There is no such concept."))
        [entry] = entries.values()
        visible = visible_concepts(access).filter(thesaurus=concept.thesaurus_id)
        below = visible.filter(outgoing__target=concept, outgoing__kind=RelationKind.BROADER)
        narrower = list(below.order_by("pk").values_list("uri", flat=True))
        named = [
            each.needs[1] for each in entry.statements if each.needs and each.needs[0] == "concept"
        ]
        around = {
            uri: Entry(uri) for uri in visible.filter(uri__in=named).values_list("uri", flat=True)
        }
    triples = concept_triples(entry, narrower, Vocabulary(around | entries))
    return iter([write_graph(triples, _SYNTAXES[format])])


def _check_format(format: str, offered: Iterable[str]) -> None:
    if format not in offered:
        raise InputError(_("The format must be one of: %s.") % ", ".join(offered))


def _csv_lines(rows: Iterable[list[str]]) -> Iterator[bytes]:
    yield codecs.BOM_UTF8  # Or Excel reads the file in the system's code page.
    for row in rows:
        line = io.StringIO()
        csv.writer(line).writerow(map(spreadsheet_cell, row))
        yield line.getvalue().encode()


def _joined(pieces: Iterator[bytes]) -> Iterator[bytes]:
    while some := list(islice(pieces, 1000)):
        yield b"".join(some)
