"""A concept that was made from an outline node follows the node's label."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db.models import Exists, F, OuterRef, QuerySet

from documents.models import OutlineNode
from thesaurus.curation import rules
from thesaurus.curation.journal import Journal, recording
from thesaurus.curation.nodes import label_terms
from thesaurus.models import Action, Concept, NodeLink, Term, TermKind


@contextmanager
def following_labels(nodes: QuerySet[OutlineNode]) -> Iterator[None]:
    """Not if a curator has renamed it. Nor if it has other nodes, through which someone could see
    the new label."""
    others = NodeLink.objects.filter(concept=OuterRef("concept")).exclude(pk=OuterRef("pk"))
    links = NodeLink.objects.filter(~Exists(others), node__in=nodes, concept__from_outline=True)
    alike = set(links.filter(concept__label=F("node__label")).values_list("pk", flat=True))
    yield
    if not alike:
        return
    for link in links.exclude(concept__label=F("node__label")).select_related("concept", "node"):
        if link.pk in alike and link.node.label:
            with recording(None, Action.PREFER) as journal:
                journal.checks_terms = False  # A flaw of the concept must not stop an import.
                journal.act_on(link.concept)
                _rename(journal, link.concept, link.node.label)


def _rename(journal: Journal, concept: Concept, label: str) -> None:
    """The old label stays as a hidden synonym."""
    terms = {rules.spelling(term.text): term for term in concept.terms.order_by("-pk")}
    for former in concept.terms.filter(text=concept.label, kind=TermKind.PREFERRED):
        journal.update(former, kind=TermKind.HIDDEN.value)
    for text, kind in label_terms(label):
        if (term := terms.get(rules.spelling(text))) is None:
            journal.add(Term(concept=concept, text=text, kind=kind, is_local=True))
        elif kind == TermKind.PREFERRED:
            term.refresh_from_db()
            journal.update(term, text=text, kind=TermKind.PREFERRED.value)
