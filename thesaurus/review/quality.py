"""Flaws that a thesaurus shows by itself, without its documents."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any

from django.db.models import Exists, OuterRef, QuerySet

from documents.access.rules import Access
from thesaurus.concepts.hierarchy import find_cycles, in_order
from thesaurus.concepts.visibility import of_visible_concept, visible_concepts, visible_terms
from thesaurus.curation.rules import spelling
from thesaurus.models import Concept, NodeLink, Relation, RelationKind, TermKind, Thesaurus


@dataclass
class Clash:
    text: str
    concepts: list[int]


def quality_report(thesaurus: Thesaurus, access: Access, limit: int) -> dict[str, Any]:
    """For each kind of flaw, its `count` and the first `results`."""
    rings, alike = cycles(thesaurus, access), clashes(thesaurus, access)
    alone = orphans(thesaurus, access)
    groups = [*rings[:limit], *(clash.concepts for clash in alike[:limit])]
    named = Concept.objects.only("label").in_bulk({key for group in groups for key in group})

    def briefly(keys: list[int]) -> list[dict[str, Any]]:
        return [{"id": key, "label": named[key].label} for key in keys]

    return {
        "cycles": {"count": len(rings), "results": [briefly(ring) for ring in rings[:limit]]},
        "clashes": {
            "count": len(alike),
            "results": [
                {"text": clash.text, "concepts": briefly(clash.concepts)} for clash in alike[:limit]
            ],
        },
        "orphans": {"count": alone.count(), "results": list(alone.values("id", "label")[:limit])},
    }


def cycles(thesaurus: Thesaurus, access: Access) -> list[list[int]]:
    """Each concept of a cycle is under the next, and the last under the first."""
    edges = Relation.objects.filter(
        of_visible_concept(access, "source"),
        of_visible_concept(access, "target"),
        source__thesaurus=thesaurus,
        kind=RelationKind.BROADER,
    )
    return list(find_cycles(edges.order_by("pk").values_list("source", "target")))


def orphans(thesaurus: Thesaurus, access: Access) -> QuerySet[Concept]:
    """Concepts in use that have no relation and no node."""
    this = OuterRef("pk")
    return in_order(
        visible_concepts(access).filter(
            ~Exists(Relation.objects.filter(source=this)),
            ~Exists(Relation.objects.filter(target=this)),
            ~Exists(NodeLink.objects.filter(concept=this)),
            thesaurus=thesaurus,
            is_deprecated=False,
        )
    )


def clashes(thesaurus: Thesaurus, access: Access) -> list[Clash]:
    """Preferred terms that are also a term, in their language, of another concept or their own."""
    terms = visible_terms(access).filter(concept__thesaurus=thesaurus, concept__is_deprecated=False)
    alike = defaultdict(list)
    for text, language, kind, concept in terms.order_by("pk").values_list(
        "text", "language", "kind", "concept"
    ):
        alike[spelling(text), language.lower()].append((kind != TermKind.PREFERRED, concept, text))
    found = []
    for _name, uses in sorted(alike.items()):
        is_synonym, _concept, text = min(uses)
        if len(uses) > 1 and not is_synonym:
            found.append(Clash(text, list(dict.fromkeys(use[1] for use in sorted(uses)))))
    return found
