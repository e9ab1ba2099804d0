"""From an excerpt to what a reader sees: XSLT, then all that needs the rest of the document."""

from collections.abc import Callable

from django.urls import reverse
from django.utils.safestring import SafeString
from lxml import etree

from documents.access.content import Content
from documents.profiles.profile import Profile
from documents.rendering.images import PageImages
from documents.rendering.links import land_links
from documents.rendering.notes import move_notes
from documents.rendering.readings import Reading
from documents.rendering.render import render, to_html


def element_url(document: int, element: int) -> str:
    return f"{reverse('reader', args=[document])}?element={element}#e{element}"


class Presentation:
    def __init__(
        self,
        content: Content,
        stylesheet: str | None = None,
        reading: Reading | None = None,
        far: Callable[[int], str] | None = None,
        embeds_images: bool = False,
    ) -> None:
        """`far` gives the address of an element that is not on the page; by default, its own."""
        self._content, self._stylesheet, self._reading = content, stylesheet, reading
        self._far = far or (lambda element: element_url(content.document.pk, element))
        self.profile = Profile.from_json(content.document.profile)
        self.images = PageImages(content, embeds_images)

    def page(self, root: etree._Element, moves_notes: bool = True) -> etree._Element:
        page = render(root, self.profile, self._stylesheet, self._reading)
        self.images.place(page)
        land_links(page, self._content, self._far)
        if moves_notes:
            move_notes(page)
        return page

    def html(self, page: etree._Element) -> SafeString:
        return to_html(page, self.images.addresses)


def having_class(page: etree._Element, name: str) -> list[etree._Element]:
    return page.xpath(".//*[contains(concat(' ', @class, ' '), $name)]", name=f" {name} ")


def drop_technical_details(page: etree._Element) -> None:
    """A stylesheet gives the class `technical` to what means nothing to a visitor."""
    for element in having_class(page, "technical"):
        element.tag = "technical"
    etree.strip_elements(page, "technical", with_tail=False)
    etree.strip_attributes(page, "data-tag")
