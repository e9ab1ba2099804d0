"""A thesaurus, or one concept, as a file. Errors are raised before the first byte is given."""

from collections.abc import Iterable, Iterator
from itertools import islice

from django.utils.translation import gettext as _
from pyoxigraph import RdfFormat

from core.database import snapshot
from core.errors import InputError, NotFoundError
from documents.access.rules import Access
from thesaurus.concepts.visibility import visible_concepts
from thesaurus.exchange.entries import load_entries
from thesaurus.formats.rdf import write_graph
from thesaurus.formats.registry import EXPORT_FORMATS
from thesaurus.formats.skos_writer import concept_triples
from thesaurus.formats.vocabulary import Entry, Statement, Vocabulary, term_text
from thesaurus.models import Concept, RelationKind, Thesaurus

_SYNTAXES = {"turtle": RdfFormat.TURTLE, "rdfxml": RdfFormat.RDF_XML}
CONCEPT_FORMATS = tuple(_SYNTAXES)


def export_thesaurus(thesaurus: Thesaurus, format: str, access: Access) -> Iterator[bytes]:
    _check_format(format, EXPORT_FORMATS)
    with snapshot():
        entries = load_entries(thesaurus.concepts.all(), access)
    vocabulary = Vocabulary(
        entries,
        title=term_text(str(thesaurus)),
        uri=thesaurus.uri,
        statements=[Statement(*statement) for statement in thesaurus.statements],
        name=thesaurus.name,
        id=thesaurus.pk,
    )
    write = EXPORT_FORMATS[format].write
    assert write is not None
    return _joined(iter(write(vocabulary)))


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


def _joined(pieces: Iterator[bytes]) -> Iterator[bytes]:
    while some := list(islice(pieces, 1000)):
        yield b"".join(some)
