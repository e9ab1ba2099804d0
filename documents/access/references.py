"""What a document's attributes name: its own elements, and images. Answers obey access."""

import posixpath
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from core.cache import cache
from documents.access.content import VISIBLE, Content
from documents.models import Document
from documents.profiles.profile import Profile
from documents.storage.markup import read_tag, unescape
from documents.storage.partition import DecodedPartition
from documents.storage.partition_rows import Place, read_partitions

WEB_ADDRESS = re.compile(r"(https?:|ftp:)?//", re.IGNORECASE)
# For a profile that names none.
IMAGE_ATTRIBUTES = ("href", "src", "url", "fileref")


class Page(NamedTuple):
    """An element that says which image shows the text from there on."""

    position: int
    offset: int
    element: int
    reference: str


@dataclass
class References:
    """Of the whole document, hidden parts included."""

    targets: dict[str, list[int]] = field(default_factory=lambda: defaultdict(list))
    images: dict[str, list[int]] = field(default_factory=lambda: defaultdict(list))
    # By element, where `xml:base` changes a reference: as it is written, and as it is meant.
    rebased: dict[tuple[int, str], str] = field(default_factory=dict)
    pages: list[Page] = field(default_factory=list)
    # By `#id`: the image that the element of this id, or its first such child, names.
    pictured: dict[str, str] = field(default_factory=dict)
    # By image: the elements that point to it through an id.
    pointers: dict[str, list[int]] = field(default_factory=lambda: defaultdict(list))


def read_references(document: Document) -> References:
    profile = Profile.from_json(document.profile)
    facsimiles = profile.facsimiles or ()
    images = IMAGE_ATTRIBUTES if profile.images is None else profile.images
    identifiers = [name.rpartition(":")[2] for name in profile.anchor_names]
    wanted = "|".join(map(re.escape, (*identifiers, *images, *facsimiles)))
    pattern = re.compile(f' ((?:[^ :=<>"]+:)?(?:{wanted}))="([^"<]+)"')
    found, names = References(), {}
    owners: list[tuple[int, str]] = []
    prefixed: list[tuple[str, int]] = []
    for stored in read_partitions(document.pk):
        partition = stored.partition
        texts = [partition.xml, *(above.start_tag for above in partition.context)]
        has_bases = any(" xml:base=" in text for text in texts)
        for index, qualified, value in _attributes(partition, pattern):
            attribute = qualified.rpartition(":")[2]
            element, start = partition.ids.item(index), partition.start.item(index)
            if attribute in identifiers:
                if qualified in profile.anchor_names:
                    found.targets[value].append(element)
                else:
                    prefixed.append((value, element))
                names[element] = value
                continue
            if attribute in facsimiles:
                value = value.split()[0] if value.startswith("#") else value
                found.pages.append(Page(stored.position, start, element, value))
            if not value.startswith(("#", "data:")):
                if has_bases and (meant := _rebased(partition, index, value)) != value:
                    found.rebased[element, value], value = meant, meant
                found.images[value].append(element)
                parent = partition.open_at(start)[-1:] if facsimiles else []
                owners += [(one, value) for one in (element, *(above.id for above in parent))]
    # An id under another prefix than the profile's must not take a permalink from its part.
    for value, element in prefixed:
        found.targets[value].append(element)
    found.pictured = {f"#{names[one]}": value for one, value in owners[::-1] if one in names}
    for page in found.pages:
        if page.reference in found.pictured:
            found.pointers[found.pictured[page.reference]].append(page.element)
    return found


def _attributes(
    partition: DecodedPartition, pattern: re.Pattern[str]
) -> Iterator[tuple[int, str, str]]:
    matches = list(pattern.finditer(partition.xml))
    indexes = partition.start.searchsorted([match.start() for match in matches]) - 1
    for match, index in zip(matches, indexes.tolist(), strict=True):
        # Text and comments can look like attributes.
        if index >= 0 and partition.xml.find(">", partition.start.item(index)) >= match.end():
            yield index, match[1], unescape(match[2])


def _rebased(partition: DecodedPartition, index: int, reference: str) -> str:
    tags = [above.start_tag for above in partition.open_at(partition.start.item(index))]
    for tag in reversed([*tags, partition.start_tag(index)]):
        base = unescape(dict(read_tag(tag).attributes).get("xml:base", ""))
        if ":" not in reference and (":" not in base or WEB_ADDRESS.match(base)):
            reference = posixpath.join(posixpath.dirname(base), reference)
    return reference


def _references(content: Content) -> References:
    document = content.document
    key = ("references", document.pk)
    return cache.latest(key, document.generation, lambda: read_references(document))


def _visible(content: Content, elements: list[int]) -> int | None:
    return next((element for element in elements if content.state(element) == VISIBLE), None)


def find_target(content: Content, name: str) -> int | None:
    """The first visible element to which the source gives this id."""
    return _visible(content, _references(content).targets.get(name, []))


def shows_image(content: Content, reference: str) -> bool:
    """A page's image is listed apart from its text, and must stay as hidden as that text."""
    references = _references(content)
    pointers = references.pointers.get(reference)
    if pointers and _visible(content, pointers) is None:
        return False
    return _visible(content, references.images.get(reference, [])) is not None


def meant_reference(content: Content, element: int, written: str) -> str:
    return _references(content).rebased.get((element, written), written)


def pictured_image(content: Content, pointer: str) -> str:
    """The image behind an `#id`, or nothing."""
    reference = _references(content).pictured.get(pointer.split()[0], "")
    return reference if shows_image(content, reference) else ""


def page_before(content: Content, place: Place) -> int | None:
    """The element that began the page on which this place lies."""
    here = (place.stored.position, place.offset)
    earlier = [page.element for page in _references(content).pages if page[:2] < here]
    return _visible(content, earlier[-1:])
