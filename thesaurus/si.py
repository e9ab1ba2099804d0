"""The SI record: a term as the DODI paper presents it."""

from typing import Any

from documents.models import OutlineNode
from documents.text import bracketed_names
from thesaurus.models import Concept, TermKind


def si_records(concept: Concept, node: OutlineNode | None = None) -> list[dict[str, Any]]:
    """The term that stands in the tree, then its virtual synonym nodes, chained by `uf`.

    Seen from a node, the term in the tree is the node's label and `id` is the node's `nid`.
    Otherwise they are the concept's label and key.
    """
    head = node.label if node else concept.label
    terms = sorted(concept.terms.all(), key=lambda term: (term.kind != TermKind.PREFERRED, term.pk))
    # The halves of `one(other)` are the label's own names, not synonyms of it.
    halves = {(name, TermKind.HIDDEN) for name in bracketed_names(head)}
    synonyms = (term.text for term in terms if (term.text, term.kind) not in halves)
    names = list(dict.fromkeys([head, *synonyms]))
    return [
        {
            "n": name,
            "id": node.nid if node else concept.pk,
            "use": None if name == head else head,
            "uf": following,
        }
        for name, following in zip(names, [*names[1:], None], strict=True)
    ]
