"""Parts from elsewhere in a document that a page shows: conditions, witnesses, previews."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.utils.safestring import SafeString
from lxml import etree

from core.http.details import wants_details
from documents.access.content import Content
from documents.access.inherited import inherited_notes
from documents.access.references import find_target, page_before
from documents.access.rules import Access
from documents.models import OutlineNode
from documents.rendering.excerpts import excerpts
from documents.rendering.presentation import Presentation, drop_technical_details, having_class
from documents.storage.partition_rows import Place
from documents.views.pages import reading_page

# Characters of XML. A longer part is cut at the end of a partition.
ASIDE_SIZE = 10_000
MOST_WITNESSES = 60


class Asides:
    def __init__(
        self, content: Content, access: Access, presentation: Presentation, is_technical: bool
    ) -> None:
        self._content, self._access = content, access
        self._presentation, self._is_technical = presentation, is_technical

    def part(self, element: int) -> etree._Element:
        """The element without its ancestors and without ids, since the page may have it too."""
        span = self._content.span(element)
        excerpt = next(excerpts(self._content, self._access, span, ASIDE_SIZE))
        page = self._presentation.page(excerpt.root, moves_notes=False)
        if not self._is_technical:
            drop_technical_details(page)
        part = next(iter(page.xpath(".//*[@id = $id]", id=f"e{element}")), page)
        if part.tag in ("li", "tr", "td", "th", "thead", "tbody"):
            part = page
        etree.strip_attributes(part, "id")
        etree.strip_elements(part, "input", with_tail=False)
        return part

    def html(self, element: int) -> SafeString:
        return self._presentation.html(self.part(element))

    def conditions(self, above: list[OutlineNode]) -> list[dict[str, Any]]:
        """The nearest first."""
        notes = inherited_notes(self._content, self._presentation.profile.inherited or (), above)
        return [
            {"node": node, "notes": list(map(self.html, notes[node.pk]))}
            for node in above[::-1]
            if notes.get(node.pk)
        ]

    def witnesses(self, page: etree._Element, chosen: str) -> list[dict[str, Any]]:
        """Those that the page cites. One that is described nowhere in sight has only its name."""
        links = [one for one in having_class(page, "siglum") if one.tag == "a"]
        names = sorted({*(link.text for link in links), chosen} - {"", None})[:MOST_WITNESSES]
        witnesses = {name: {"name": name, "siglum": name, "html": ""} for name in names}
        for name, witness in witnesses.items():
            if element := find_target(self._content, name):
                part = self.part(element)
                sigla = [one.text for one in having_class(part, "siglum") if one.text]
                witness |= {"siglum": [*sigla, name][0], "html": self._presentation.html(part)}
        for link in links:
            link.text = witnesses[link.text]["siglum"] if link.text in witnesses else link.text
        return list(witnesses.values())

    def open_page(self, place: Place) -> SafeString | None:
        """The image of the source's page that began before this place."""
        if self._presentation.profile.facsimiles and (element := page_before(self._content, place)):
            for found in having_class(self._wrapped(element), "page-break")[:1]:
                if found.find(".//img") is not None:
                    return self._presentation.html(found)
        return None

    def _wrapped(self, element: int) -> etree._Element:
        wrapper = etree.Element("div")
        wrapper.append(self.part(element))
        return wrapper


@reading_page
def preview(request: HttpRequest, access: Access, pk: int, element: int) -> HttpResponse:
    """What a link leads to, for the reader to show in place."""
    content = Content(access.document(pk), access)
    asides = Asides(content, access, Presentation(content), wants_details(request))
    return HttpResponse(asides.html(element))
