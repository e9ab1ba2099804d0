"""The six verbs of OAI-PMH 2.0. It answers everybody as a visitor."""

from collections.abc import Iterable, Iterator
from xml.sax.saxutils import escape, quoteattr

from django.conf import settings
from django.contrib.auth.models import AnonymousUser
from django.db.models import Min
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.http.request import split_domain_port
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_http_methods

from core.database import snapshot
from core.http.responses import Export, file_response
from documents.access.content import DECLARATION
from documents.access.rules import Access
from documents.api.oai import records
from documents.api.oai.arguments import OaiError, Selection, check_format, read_arguments
from documents.api.oai.publications import publications, refresh_publications, set_spec
from documents.api.oai.records import element, timestamp
from documents.models import Publication, Site

PAGE_RECORDS = 100
# A page ends with the record that takes it past this many characters.
PAGE_LENGTH = 4_000_000
_NAMESPACE = "http://www.openarchives.org/OAI/2.0/"


@csrf_exempt
@require_http_methods(["GET", "HEAD", "POST"])
def oai_route(request: HttpRequest) -> HttpResponseBase:
    arguments: dict[str, str] = {}
    now = timezone.now()
    body: Iterable[str]
    try:
        arguments = read_arguments(request.POST if request.method == "POST" else request.GET)
        body = Repository(request, arguments).answer()
    except OaiError as error:
        arguments = {} if error.code == "badArgument" else arguments
        body = [f'<error code="{error.code}">{escape(error.message)}</error>']
    attributes = "".join(f" {name}={quoteattr(value)}" for name, value in arguments.items())
    address = escape(request.build_absolute_uri(request.path))

    def texts() -> Iterator[str]:
        yield (
            f'{DECLARATION}<OAI-PMH xmlns="{_NAMESPACE}"'
            ' xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'
            f' xsi:schemaLocation="{_NAMESPACE} {_NAMESPACE}OAI-PMH.xsd">'
            f"{element('responseDate', timestamp(now))}<request{attributes}>{address}</request>"
        )
        yield from body
        yield "</OAI-PMH>\n"

    with snapshot():
        return file_response(Export(map(str.encode, texts()), "text/xml; charset=utf-8", "oai.xml"))


def source_schema(request: HttpRequest) -> HttpResponse:
    return render(request, "documents/source.xsd", content_type="application/xml")


class Repository:
    """Its methods raise before they return. What they return is read later, in one snapshot."""

    def __init__(self, request: HttpRequest, arguments: dict[str, str]) -> None:
        self._absolute, self._arguments = request.build_absolute_uri, arguments
        self._host = split_domain_port(request.get_host())[0].strip("[]").replace(":", "-")
        self._access = Access.for_user(AnonymousUser())

    def answer(self) -> Iterable[str]:
        verb = self._arguments["verb"]
        parts = {
            "Identify": self._identify,
            "ListMetadataFormats": self._formats,
            "ListSets": self._sets,
            "GetRecord": self._one,
        }.get(verb, self._list)()
        return (text for some in ([f"<{verb}>"], parts, [f"</{verb}>"]) for text in some)

    def _identify(self) -> Iterable[str]:
        refresh_publications(self._access)
        earliest = publications().aggregate(first=Min("datestamp"))["first"] or timezone.now()
        facts = {
            "repositoryName": Site.objects.first() or Site(),
            "baseURL": self._absolute(reverse("oai")),
            "protocolVersion": "2.0",
            "adminEmail": settings.DODI_CONTACT_EMAIL or f"webmaster@{self._host}",
            "earliestDatestamp": timestamp(earliest),
            "deletedRecord": "persistent",
            "granularity": "YYYY-MM-DDThh:mm:ssZ",
        }
        return [element(*fact) for fact in facts.items()]

    def _formats(self) -> Iterable[str]:
        if "identifier" in self._arguments:
            self._named()
        formats = [
            ("oai_dc", records.DC_SCHEMA, records.DC_NAMESPACE),
            ("source", self._absolute(reverse("oai-source")), records.SOURCE_NAMESPACE),
        ]
        names = ("metadataPrefix", "schema", "metadataNamespace")
        return [
            f"<metadataFormat>{''.join(map(element, names, one))}</metadataFormat>"
            for one in formats
        ]

    def _sets(self) -> Iterable[str]:
        if "resumptionToken" in self._arguments:
            raise OaiError("badResumptionToken", "The list of sets comes whole.")
        sets = [
            f"<set>{element('setSpec', set_spec(key, name))}{element('setName', name)}</set>"
            for key, name in self._access.collections().values_list("pk", "name")
        ]
        if not sets:
            raise OaiError("noSetHierarchy", "No collection is public.")
        return sets

    def _named(self) -> Publication:
        scheme, _host, key = [*self._arguments["identifier"].split(":", 2), "", ""][:3]
        if scheme == "oai" and key.isascii() and key.isdigit() and len(key) < 19:
            # Before any list was asked for, all are dated by their last change, or none can be.
            refresh_publications(self._access, [int(key)] if publications().exists() else None)
            if found := publications().filter(pk=key).first():
                return found
        raise OaiError("idDoesNotExist", "There is no such record.")

    def _one(self) -> Iterable[str]:
        return self._record(self._named(), check_format(self._arguments["metadataPrefix"]))

    def _list(self) -> Iterable[str]:
        selection = Selection.of(self._arguments)
        chosen = publications().filter(datestamp__range=selection.period())
        if selection.set_spec:
            chosen = chosen.filter(set_spec=selection.set_spec)
        if not selection.cursor:
            refresh_publications(self._access)
        following = chosen.filter(pk__gt=selection.after)[: PAGE_RECORDS + 1]
        if not (keys := list(following.values_list("pk", flat=True))):
            raise OaiError("noRecordsMatch", "No record fits.")
        refresh_publications(self._access, keys)
        return self._page(list(publications().filter(pk__in=keys)), selection, chosen.count())

    def _page(self, page: list[Publication], selection: Selection, total: int) -> Iterator[str]:
        count = length = 0
        while count < min(len(page), PAGE_RECORDS) and length < PAGE_LENGTH:
            if self._arguments["verb"] == "ListIdentifiers":
                yield records.header(page[count], self._host)
            else:
                for text in self._record(page[count], selection.prefix):
                    length += len(text)
                    yield text
            count += 1
        rest = selection._replace(after=page[count - 1].pk, cursor=selection.cursor + count)
        if count < len(page) or selection.cursor:
            token = escape(rest.token) if count < len(page) else ""
            yield (
                f'<resumptionToken completeListSize="{max(total, rest.cursor)}"'
                f' cursor="{selection.cursor}">{token}</resumptionToken>'
            )

    def _record(self, publication: Publication, prefix: str) -> Iterator[str]:
        document = self._access.documents().filter(pk=publication.pk).first()
        if document is None:
            publication.state = ""
        yield f"<record>{records.header(publication, self._host)}"
        if document is not None:
            yield "<metadata>"
            if prefix == "source":
                yield from records.source(document, self._access)
            else:
                yield records.dublin_core(document, self._access, self._absolute)
            yield "</metadata>"
        yield "</record>"
