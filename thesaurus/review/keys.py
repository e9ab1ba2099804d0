"""The keys by which terms and proposals are found, which follow from the analysis of words."""

from core.analysis.words import name_key, stem_key
from core.database import batches
from documents.storage.transactions import writing
from thesaurus.curation.indexing import index_identifiers
from thesaurus.formats.collections import split_memberships
from thesaurus.formats.identifiers import COLLECTION
from thesaurus.formats.vocabulary import Statement
from thesaurus.models import Concept, Identifier, Proposal, ProposalKind, Term, Thesaurus
from thesaurus.storage.rows import update


def pair_key(name: str, text: str) -> str:
    return f"{stem_key(name)}|{stem_key(text)}"


def refresh_keys() -> None:
    """Writes only those that differ, a batch to a transaction."""
    for some in batches(list(Term.objects.values_list("pk", flat=True))):
        with writing():
            stale = [term for term in Term.objects.filter(pk__in=some) if term.derive_keys()]
            Term.objects.bulk_update(stale, Term.DERIVED, batch_size=200)
    for thesaurus in Thesaurus.objects.values_list("pk", flat=True):
        _refresh_identifiers(thesaurus)
    with writing():
        for proposal in Proposal.objects.exclude(kind=ProposalKind.CONFLICT):
            is_missed = proposal.kind == ProposalKind.MISSED
            key = name_key(proposal.text) if is_missed else pair_key(proposal.name, proposal.text)
            # Of two that have become equal, the first answers for both.
            if key != proposal.key and not Proposal.objects.filter(kind=proposal.kind, key=key):
                Proposal.objects.filter(pk=proposal.pk).update(key=key)


def _refresh_identifiers(key: int) -> None:
    """A store of format 1 has none, and keeps the members of collections with the thesaurus."""
    with writing():
        thesaurus = Thesaurus.objects.get(pk=key)
        kept, moved = split_memberships([Statement(*each) for each in thesaurus.statements])
        # The members of an ordered collection are found anew each time.
        if not Identifier.objects.filter(concept__thesaurus=key, kind=COLLECTION).exists():
            rows = thesaurus.concepts.values_list("pk", "uri", "statements")
            grown = [(pk, ([*own, *moved[uri]],)) for pk, uri, own in rows if uri in moved]
            update(Concept, ["statements"], grown)
            Thesaurus.objects.filter(pk=key).update(statements=kept)
        index_identifiers(list(thesaurus.concepts.values_list("pk", "statements")))
