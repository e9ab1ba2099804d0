"""The SKOS collections of a stored thesaurus."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.db.models import Count, Min, QuerySet

from core.analysis.words import name_key
from documents.access.rules import Access
from thesaurus.concepts.labels import display_label
from thesaurus.concepts.visibility import of_visible_concept
from thesaurus.formats.collections import collection_labels
from thesaurus.formats.identifiers import COLLECTION
from thesaurus.models import Concept, Identifier, TermKind, Thesaurus
from thesaurus.storage.rows import in_batches


@dataclass
class SkosCollection:
    uri: str
    labels: list[tuple[str, str]]  # Text and language.
    label: str
    count: int
    is_local: bool  # Curators made it.


def collections_in(
    thesaurus: Thesaurus, access: Access, language: str = ""
) -> dict[str, SkosCollection]:
    """By URI, in the order of their labels."""
    members = Identifier.objects.filter(
        of_visible_concept(access), kind=COLLECTION, concept__thesaurus=thesaurus
    )
    sizes = list(members.values_list("value").annotate(Count("pk"), Min("concept")))
    described = collection_labels(thesaurus.statements)
    local: dict[str, list[tuple[str, str]]] = {}
    for some in in_batches(Concept, {first for uri, _n, first in sizes if uri not in described}):
        for statements in some.values_list("statements", flat=True):
            local |= {uri: own for uri, own in collection_labels(statements).items() if own}
    counts = dict.fromkeys(described, 0) | {uri: count for uri, count, _first in sizes}
    found = []
    for uri, count in counts.items():
        labels = described.get(uri) or local.get(uri, [])
        label = display_label(
            ((text, tag, TermKind.PREFERRED) for text, tag in labels), language or "en"
        )
        found.append(SkosCollection(uri, labels, label or uri, count, uri not in described))
    return {each.uri: each for each in sorted(found, key=lambda each: each.label.casefold())}


def members_of(uri: str, concepts: QuerySet[Concept]) -> QuerySet[Concept]:
    members = Identifier.objects.filter(kind=COLLECTION, value=uri)
    return concepts.filter(pk__in=members.values("concept"))


def find_collections(collections: Iterable[SkosCollection], typed: str) -> list[SkosCollection]:
    """Those with a label that holds the text."""
    key = name_key(typed)
    return [
        it
        for it in collections
        if not typed or any(key in name_key(text) for text, _tag in it.labels)
    ]
