"""Addresses that outlast an import: a collection, a document's name and the source's own id."""

from collections.abc import Iterable, Sequence
from functools import cache
from urllib.parse import quote

from django.urls import get_script_prefix, reverse
from django.utils.translation import gettext as _

from core.errors import NotFoundError
from documents.access.content import VISIBLE, Content
from documents.access.references import find_target
from documents.access.rules import Access
from documents.models import Document, OutlineNode
from documents.profiles.anchors import anchor_in
from documents.profiles.profile import Profile
from documents.storage.flags import ANCHORED
from documents.storage.markup import read_tag


def permalink(collection: str, name: str, anchor: str | None = None, site_root: str = "") -> str:
    """A caller that makes many may look up the `site_root` once."""
    # A server decodes %2F before the path is split, so a slash in the first step is encoded twice.
    step = collection.replace("%", "%25").replace("/", "%2F")
    return anchored(_links_root(site_root or get_script_prefix()) + quote(f"{step}/{name}"), anchor)


@cache
def _links_root(_site_root: str) -> str:
    """Reversing an address for each hit would take longer than finding it."""
    return reverse("permalink", args=["-", "-"]).removesuffix("-/-")


def anchored(document_link: str, anchor: str | None) -> str:
    return f"{document_link}?anchor={quote(anchor, safe='')}" if anchor else document_link


def anchor_names(document: Document) -> Sequence[str]:
    return Profile.from_json(document.profile).anchor_names


def anchor_of(content: Content, element: int | None) -> str:
    """The id of the element, or of the nearest visible one around it that has one; else empty."""
    start, names = content.span(element).start, anchor_names(content.document)
    for above in reversed(start.stored.partition.open_at(start.offset + 1)):
        if above.flags & ANCHORED and content.state(above.id) == VISIBLE:
            return anchor_in(read_tag(above.start_tag), names)
    return ""


def element_of_anchor(content: Content, anchor: str) -> int:
    """One that is hidden is as one that is gone."""
    if element := find_target(content, anchor):
        return element
    raise NotFoundError(_("The part “%s” is no longer in this document.") % anchor)


def node_links(nodes: Iterable[OutlineNode], access: Access) -> dict[int, dict[str, str | None]]:
    """The `anchor` and `permalink` of each node, by its key."""
    nodes = list(nodes)
    found = Document.objects.select_related("collection").defer("prolog", "epilog")
    documents = found.in_bulk({node.document_id for node in nodes})
    addresses = {key: permalink(one.collection.name, one.name) for key, one in documents.items()}
    # Above a granted subtree, ids are hidden with the rest.
    partial = {
        key: Content(one, access)
        for key, one in documents.items()
        if not access.sees_root(key, one.collection_id)
    }
    links = {}
    for node in nodes:
        anchor = node.anchor
        if anchor and node.document_id in partial:
            anchor = anchor_of(partial[node.document_id], node.source_element)
        address = anchored(addresses[node.document_id], anchor)
        links[node.pk] = {"anchor": anchor or None, "permalink": address}
    return links
