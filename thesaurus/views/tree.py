"""The hierarchy for the `.tree` component, a level at a time."""

from dataclasses import dataclass, field
from itertools import pairwise
from urllib.parse import urlencode

from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import get_language

from documents.access.rules import Access
from thesaurus.concepts import hierarchy
from thesaurus.concepts.labels import display_label
from thesaurus.models import Concept, Term, TermKind, Thesaurus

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


def in_reader_language(concepts: list[Concept]) -> list[Concept]:
    """Gives each its preferred term in the page's language as its label, where it has one."""
    language = get_language() or "en"
    if language != "en":
        by_key = {concept.pk: concept for concept in concepts}
        terms = Term.objects.filter(concept__in=by_key, kind=TermKind.PREFERRED)
        own: dict[int, list[tuple[str, str, str]]] = {}
        for term in terms.filter(language__startswith=language).order_by("pk"):
            own.setdefault(term.concept_id, []).append((term.text, term.language, term.kind))
        for concept in concepts:
            concept.label = display_label(own.get(concept.pk, []), language) or concept.label
    return concepts


def load_level(
    thesaurus: Thesaurus, above: Concept | None, access: Access, offset: int = 0, pinned: int = 0
) -> Level:
    """`pinned` is a concept to list on the first page even if it belongs on a later one."""
    concepts: QuerySet = (
        hierarchy.narrower_of(above, access) if above else hierarchy.top_concepts(thesaurus, access)
    )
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
    in_reader_language(page)
    items = [Item(each, f"{url}?under={each.pk}" if each.has_narrower else "") for each in page]
    return Level(items, f"{url}?{urlencode(later)}" if has_more else "")


def opened_to(concept: Concept, path: list[Concept], access: Access) -> Level:
    """The top level, open along the path down to the concept."""
    top = level = load_level(concept.thesaurus, None, access, pinned=[*path, concept][0].pk)
    for above, below in pairwise([*path, concept]):
        item = next((each for each in level.items if each.concept.pk == above.pk), None)
        if item is None:  # A cycle that no top concept reaches.
            return top
        level = item.below = load_level(concept.thesaurus, above, access, pinned=below.pk)
    for item in level.items:
        item.is_current = item.concept.pk == concept.pk
    return top
