"""Gives each image of a rendered page its file, a link to its host, or words in its place."""

from base64 import b64encode
from functools import cached_property
from urllib.parse import quote, urlsplit

from django.utils.translation import gettext as _
from lxml import etree

from core import limits
from documents.access.content import Content
from documents.access.images import VisibleImages, read_image
from documents.access.references import WEB_ADDRESS, meant_reference, pictured_image
from documents.models import Image, ImageHost
from documents.rendering.sanitiser import ELEMENT_ID, EMBEDDED_IMAGE


class PageImages:
    def __init__(self, content: Content, embeds: bool = False) -> None:
        """With `embeds`, thumbnails go into the page itself, for as long as there is room."""
        self._content, self._stored = content, VisibleImages(content)
        self._embeds, self._room = embeds, limits.EMBEDDED_IMAGE_BYTES
        self.addresses: set[str] = set()
        self.hosts: set[str] = set()

    @cached_property
    def _allowed_hosts(self) -> set[str]:
        return set() if self._embeds else set(ImageHost.objects.values_list("name", flat=True))

    def place(self, page: etree._Element) -> None:
        for link in page.iterfind(".//a[@href]"):
            if not self._embeds and (file := self._linked_file(link.get("href"))):
                link.set("href", f"{file.get_absolute_url()}?size=full")
        for image in list(page.iter("img")):
            reference = image.attrib.pop("src", "").strip()
            if reference.startswith("#"):
                reference = pictured_image(self._content, reference)
            elif owner := ELEMENT_ID.fullmatch(
                image.xpath("string(ancestor-or-self::*[@id][1]/@id)")
            ):
                reference = meant_reference(self._content, int(owner[0][1:10]), reference)
            image.set("alt", image.get("alt") or _("Image"))
            if EMBEDDED_IMAGE.fullmatch(reference):
                image.set("src", reference)
            elif WEB_ADDRESS.match(reference):
                self._place_remote(image, "https:" * reference.startswith("//") + reference)
            else:
                self._place_stored(image, self._stored.referred_to(reference))

    def _linked_file(self, address: str) -> Image | None:
        is_local = not address.startswith("#") and not WEB_ADDRESS.match(address)
        return self._stored.referred_to(address) if is_local else None

    def _place_stored(self, image: etree._Element, file: Image | None) -> None:
        if file is None or self._room <= 0:
            _replace(image, "span", "no-image", image.get("alt"))
            image.set("title", _("This image is not available."))
            return
        if file.width and file.height:
            image.attrib.update({"width": str(file.width), "height": str(file.height)})
        if self._embeds:
            # A fresh row, so that the bytes do not stay in memory.
            content, media_type = read_image(
                Image.objects.only("media_type").get(pk=file.pk), "thumbnail"
            )
            self._room -= len(content)
            self._show(image, f"data:{media_type};base64,{b64encode(content).decode()}")
        else:
            address = file.get_absolute_url()
            self._show(image, f"{address}?size=thumbnail", f"{address}?size=full")

    def _place_remote(self, image: etree._Element, address: str) -> None:
        try:
            host = urlsplit(address).netloc.lower()
        except ValueError:
            return self._place_stored(image, None)
        if host in self._allowed_hosts:
            self.hosts.add(host)
            return self._show(image, address, address)
        words = _("%(image)s (on %(host)s)") % {"image": image.get("alt"), "host": host}
        _replace(image, "span" if _is_linked(image) else "a", "remote-image", words)
        return image.set("href", address)

    def _show(self, image: etree._Element, address: str, larger: str = "") -> None:
        address = quote(address, safe="%/:=&?#+,;@")  # As it will be written in the page.
        image.attrib.update({"src": address, "loading": "lazy"})
        self.addresses.add(address)
        if larger and not _is_linked(image):
            link = etree.Element("a", {"class": "enlarge", "href": larger})
            link.tail, image.tail = image.tail, None
            image.addprevious(link)
            link.append(image)


def _is_linked(image: etree._Element) -> bool:
    return next(image.iterancestors("a"), None) is not None


def _replace(image: etree._Element, tag: str, kind: str, words: str) -> None:
    image.tag, image.text = tag, words
    image.set("class", f"{kind} generated")
