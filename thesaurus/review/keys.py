"""The keys by which terms and proposals are found, which follow from the analysis of words."""

from core.analysis.words import name_key, stem_key
from core.database import batches
from documents.storage.transactions import writing
from thesaurus.models import Proposal, ProposalKind, Term


def pair_key(name: str, text: str) -> str:
    return f"{stem_key(name)}|{stem_key(text)}"


def refresh_keys() -> None:
    """Writes only those that differ, a batch to a transaction."""
    for some in batches(list(Term.objects.values_list("pk", flat=True))):
        with writing():
            stale = [term for term in Term.objects.filter(pk__in=some) if term.derive_keys()]
            Term.objects.bulk_update(stale, Term.DERIVED, batch_size=200)
    with writing():
        for proposal in Proposal.objects.all():
            is_missed = proposal.kind == ProposalKind.MISSED
            key = name_key(proposal.text) if is_missed else pair_key(proposal.name, proposal.text)
            # Of two that have become equal, the first answers for both.
            if key != proposal.key and not Proposal.objects.filter(kind=proposal.kind, key=key):
                Proposal.objects.filter(pk=proposal.pk).update(key=key)
