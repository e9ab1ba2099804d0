"""The SI record: a term as the DODI paper presents it."""

from collections.abc import Iterable
from typing import Any

from core.analysis.words import bracketed_names
from documents.models import OutlineNode
from thesaurus.models import Concept, TermKind


def si_records(concept: Concept) -> list[dict[str, Any]]:
    """Of a concept alone, with its label for the head and its key for `id`."""
    return _chain(concept.label, concept.pk, [concept])


def node_si_records(node: OutlineNode, concepts: Iterable[Concept]) -> list[dict[str, Any]]:
    return _chain(node.label, node.nid, concepts)


def _chain(head: str, place: int, concepts: Iterable[Concept]) -> list[dict[str, Any]]:
    """The term that stands in the tree, then its virtual synonym nodes, chained by `uf`."""
    terms = [term for concept in concepts for term in concept.terms.all()]
    terms.sort(key=lambda term: (term.kind != TermKind.PREFERRED, term.pk))
    # The halves of `one(other)` are the label's own names, not synonyms of it.
    synonyms = (term.text for term in terms if term.text not in bracketed_names(head))
    names = list(dict.fromkeys([head, *synonyms]))
    return [
        {"n": name, "id": place, "use": None if name == head else head, "uf": following}
        for name, following in zip(names, [*names[1:], None], strict=True)
    ]
