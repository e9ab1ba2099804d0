"""A document as a record: its header, and Dublin Core or its own XML."""

from collections.abc import Callable, Iterator
from datetime import UTC, datetime
from xml.sax.saxutils import escape

from documents.access.anchors import permalink
from documents.access.content import Content
from documents.access.fields import document_fields
from documents.access.rules import Access
from documents.models import Document, Publication

DC_NAMESPACE = "http://www.openarchives.org/OAI/2.0/oai_dc/"
DC_SCHEMA = "http://www.openarchives.org/OAI/2.0/oai_dc.xsd"
SOURCE_NAMESPACE = "urn:dodi:source"
# Dublin Core's element for each of these fields.
_ELEMENTS = {
    **{name: name for name in ("creator", "subject", "publisher", "date", "type", "identifier")},
    **{"language": "language", "place": "coverage", "journal": "source", "repository": "publisher"},
}


def element(name: str, text: object) -> str:
    return f"<{name}>{escape(str(text))}</{name}>"


def timestamp(moment: datetime) -> str:
    return f"{moment.astimezone(UTC):%Y-%m-%dT%H:%M:%SZ}"


def header(publication: Publication, host: str) -> str:
    status = "" if publication.state else ' status="deleted"'
    return (
        f"<header{status}>{element('identifier', f'oai:{host}:{publication.pk}')}"
        f"{element('datestamp', timestamp(publication.datestamp))}"
        f"{element('setSpec', publication.set_spec)}</header>"
    )


def dublin_core(document: Document, access: Access, absolute: Callable[[str], str]) -> str:
    fields = document_fields(document, access)
    values = [
        ("title", access.title(document)),
        ("identifier", absolute(permalink(document.collection.name, document.name))),
        *((dc, text) for name, dc in _ELEMENTS.items() for text in fields.get(name, ())),
    ]
    return (
        f'<oai_dc:dc xmlns:oai_dc="{DC_NAMESPACE}" xmlns:dc="http://purl.org/dc/elements/1.1/"'
        ' xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'
        f' xsi:schemaLocation="{DC_NAMESPACE} {DC_SCHEMA}">'
        f"{''.join(element(f'dc:{name}', text) for name, text in values)}</oai_dc:dc>"
    )


def source(document: Document, access: Access) -> Iterator[str]:
    """In a wrapper, since a format must have one namespace and documents have any or none."""
    yield f'<dodi:source xmlns:dodi="{SOURCE_NAMESPACE}" xmlns="">'
    yield from Content(document, access).element_xml(None)
    yield "</dodi:source>"
