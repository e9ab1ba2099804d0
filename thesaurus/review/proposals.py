"""The review queue: searches that found nothing come in, and curators decide."""

from collections.abc import Iterable
from contextlib import suppress

from django.conf import settings
from django.contrib.auth.models import User
from django.db import DatabaseError, connection
from django.db.models import F, QuerySet
from django.utils.translation import gettext as _

from core.analysis.words import name_key
from core.database import without_waiting
from core.errors import InputError, NotFoundError
from documents.access.rules import Access
from documents.models import Collection
from documents.storage.transactions import writing
from thesaurus.concepts.visibility import visible_concepts, visible_proposals
from thesaurus.curation import parts, rules
from thesaurus.curation.concepts import local_thesaurus
from thesaurus.curation.journal import Journal, access_of, recording
from thesaurus.curation.nodes import concept_for
from thesaurus.editions.conflicts import take_offer
from thesaurus.models import (
    Action,
    Concept,
    Proposal,
    ProposalKind,
    ProposalState,
    TermKind,
    Thesaurus,
)
from thesaurus.review.reconciliation import SYNONYM_SCORE, Matcher

RIGHTS_TO_DECIDE = ["thesaurus.change_proposal", "thesaurus.change_concept"]
MAX_MISSED_SEARCHES = 1000
# A longer query is no term, and is the more likely to say something about who typed it.
MAX_MISSED_LENGTH = 80
LIKELY_SCORE = 70


def note_missed_search(query: str) -> None:
    """Keeps the words and a count, nothing else. Gives up rather than hold up a search.

    Call it outside `core.database.snapshot`, which cannot write.
    """
    if not settings.DODI_KEEP_MISSED_SEARCHES or getattr(connection, "in_snapshot", False):
        return
    with suppress(InputError, DatabaseError):
        text = rules.clean_term(query.strip().strip('"'))
        if len(text) <= MAX_MISSED_LENGTH:
            with without_waiting():
                _count_missed(text)


def _count_missed(text: str) -> None:
    missed = Proposal.objects.filter(kind=ProposalKind.MISSED)
    if missed.filter(key=name_key(text)).update(count=F("count") + 1):
        return
    waiting = missed.filter(state=ProposalState.OPEN).order_by("-count", "-pk")
    if surplus := list(waiting.values_list("pk", flat=True)[MAX_MISSED_SEARCHES - 1 :]):
        missed.filter(pk__in=surplus).delete()
    Proposal.objects.create(kind=ProposalKind.MISSED, key=name_key(text), text=text)


def review_queue(access: Access) -> QuerySet[Proposal]:
    return visible_proposals(access).order_by("-count", "pk")


def shown_count(proposal: Proposal, access: Access) -> int | None:
    """None where a count of documents would tell of hidden ones."""
    if proposal.kind == ProposalKind.CONFLICT:
        return None
    sees_all = proposal.kind == ProposalKind.MISSED or access.is_unlimited
    whole = access.whole_collections()
    return proposal.count if sees_all or not Collection.objects.exclude(pk__in=whole) else None


def guess_concepts(proposals: Iterable[Proposal], access: Access) -> dict[int, Concept]:
    """For each search that found nothing, the concept whose term it may be a misspelling of."""
    usual = Thesaurus.objects.filter(expands_by_default=True)
    matcher = Matcher(visible_concepts(access).filter(thesaurus__in=usual))
    missed = (each for each in proposals if each.kind == ProposalKind.MISSED)
    return {
        each.pk: candidate.concept
        for each in missed
        for candidate in matcher.candidates(each.text, limit=1)
        if LIKELY_SCORE <= candidate.score < SYNONYM_SCORE
    }


def accept(user: User | None, proposal: Proposal, concept: Concept | None = None) -> Concept:
    """Adds the term to `concept`, else to that of its long form or node, else to a new one.
    Of a conflict, takes the edition's version."""
    with recording(user, Action.EDIT) as journal:
        proposal = _current(journal.access, proposal)
        if proposal.state == ProposalState.ACCEPTED:
            raise InputError(_("“%s” has been accepted already.") % proposal.text)
        if proposal.kind == ProposalKind.CONFLICT:
            return take_offer(user, proposal, journal.access)
        concept = journal.current(concept) if concept else _concept_for(journal, proposal)
        journal.act_on(concept)
        for text in filter(None, [proposal.name, proposal.text]):
            _show_term(journal, concept, text)
        journal.update(proposal, state=ProposalState.ACCEPTED.value)
    concept.refresh_from_db()
    return concept


def _concept_for(journal: Journal, proposal: Proposal) -> Concept:
    name = proposal.name or proposal.text
    known = visible_concepts(journal.access).filter(
        terms__key=name_key(name), thesaurus__expands_by_default=True, is_deprecated=False
    )
    if concept := known.order_by("from_outline", "pk").first():
        return concept
    if proposal.kind == ProposalKind.BILINGUAL and proposal.node:
        return concept_for(journal, proposal.node)
    journal.change.action = Action.CREATE
    concept = journal.add(Concept(thesaurus=local_thesaurus(), label=name, is_local=True))
    parts.write_term(journal, concept, parts.Entry(name, kind=TermKind.PREFERRED))
    return concept


def _show_term(journal: Journal, concept: Concept, text: str) -> None:
    same = [
        term for term in concept.terms.all() if rules.spelling(term.text) == rules.spelling(text)
    ]
    if not same:
        parts.add_synonyms(journal, concept, [text])
    elif all(term.kind == TermKind.HIDDEN for term in same):
        journal.update(same[0], kind=TermKind.SYNONYM.value, is_local=True)


def reject(user: User | None, proposal: Proposal) -> None:
    """It is not proposed again, but can still be accepted."""
    with writing():
        proposal = _current(access_of(user), proposal)
        if proposal.state == ProposalState.ACCEPTED:
            raise InputError(_("“%s” has been accepted. Undo that in the history.") % proposal.text)
        Proposal.objects.filter(pk=proposal.pk).update(state=ProposalState.REJECTED)


def decide(user: User | None, accepted: list[int], rejected: list[int]) -> list[Concept]:
    """Many at once, by id: all or none. Each acceptance can be undone by itself."""
    with writing():
        for key in dict.fromkeys(rejected):
            reject(user, Proposal(pk=key))
        return [accept(user, Proposal(pk=key)) for key in dict.fromkeys(accepted)]


def _current(access: Access, proposal: Proposal) -> Proposal:
    found = visible_proposals(access).filter(pk=proposal.pk).first()
    if found is None:
        raise NotFoundError(_("This proposal is no longer in the queue."))
    return found
