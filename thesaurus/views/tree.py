"""The hierarchy for the `.tree` component, a level at a time."""

from dataclasses import dataclass, field
from itertools import pairwise
from urllib.parse import urlencode

from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import get_language

from documents.access.rules import Access
from thesaurus.concepts import hierarchy
from thesaurus.concepts.labels import in_language
from thesaurus.models import Concept, Thesaurus

LEVEL_SIZE = 100


@dataclass
class Level:
    items: list["Item"] = field(default_factory=list)
    more_url: str = ""


@dataclass
class Item:
    concept: Concept
    children_url: str = ""
    below: Level | None = None
    is_current: bool = False


def shown_language(asked: str) -> str:
    """The one that the reader chose, else the page's. Stored labels are English already."""
    return asked or ("" if get_language() == "en" else get_language() or "")


def load_level(
    thesaurus: Thesaurus,
    above: Concept | None,
    access: Access,
    offset: int = 0,
    pinned: int = 0,
    language: str = "",
) -> Level:
    """`pinned` is a concept to list on the first page even if it belongs on a later one."""
    concepts: QuerySet = (
        hierarchy.narrower_of(above, access) if above else hierarchy.top_concepts(thesaurus, access)
    )
    concepts = hierarchy.in_order(concepts, shown_language(language))
    concepts = concepts.defer("statements").annotate(has_narrower=hierarchy.has_narrower(access))
    page = list(
        (concepts.exclude(pk=pinned) if offset else concepts)[offset : offset + LEVEL_SIZE + 1]
    )
    has_more, page = len(page) > LEVEL_SIZE, page[:LEVEL_SIZE]
    url = reverse("thesaurus-level", args=[thesaurus.pk])
    later = {"under": above.pk if above else "", "offset": offset + LEVEL_SIZE}
    if offset:
        later["pinned"] = pinned
    elif pinned and has_more and all(concept.pk != pinned for concept in page):
        page += concepts.filter(pk=pinned)
        later["pinned"] = pinned
    in_language(page, shown_language(language))
    kept = {"language": language} if language else {}
    items = [
        Item(each, f"{url}?{urlencode({'under': each.pk, **kept})}" if each.has_narrower else "")
        for each in page
    ]
    return Level(items, f"{url}?{urlencode(later | kept)}" if has_more else "")


def opened_to(concept: Concept, path: list[Concept], access: Access, language: str) -> Level:
    """The top level, open along the path down to the concept."""
    top = level = load_level(
        concept.thesaurus, None, access, pinned=[*path, concept][0].pk, language=language
    )
    for above, below in pairwise([*path, concept]):
        item = next((each for each in level.items if each.concept.pk == above.pk), None)
        if item is None:  # A cycle that no top concept reaches.
            return top
        level = item.below = load_level(
            concept.thesaurus, above, access, pinned=below.pk, language=language
        )
    for item in level.items:
        item.is_current = item.concept.pk == concept.pk
    return top
