"""What to use in place of a deprecated concept."""

from documents.access.rules import Access
from thesaurus.concepts.visibility import visible_concepts
from thesaurus.models import Concept, IdentifierKind


def replacements(concept: Concept, access: Access) -> list[Concept]:
    """`replaced_by` comes first."""
    if not concept.is_deprecated:
        return []
    visible = visible_concepts(access).defer("statements")
    uris = concept.identifiers.filter(kind=IdentifierKind.REPLACEMENT).values("value")
    further = visible.filter(thesaurus=concept.thesaurus_id, uri__in=uris).order_by("pk")
    return list(dict.fromkeys([*visible.filter(pk=concept.replaced_by_id or 0), *further]))
