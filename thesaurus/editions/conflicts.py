"""Where an edition and the curators changed the same thing, the edition's version waits in the
review queue. Accepting it is a change like any other."""

import hashlib
import json

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from core.errors import InputError
from documents.access.rules import Access
from thesaurus.curation.differences import CONFLICT, Detail
from thesaurus.curation.journal import new_change
from thesaurus.curation.patches import Row, read_rows
from thesaurus.editions.baseline import entry_in, line_of
from thesaurus.editions.comparison import conflict_detail
from thesaurus.editions.facts import Facts, Slot, aspect, entry_of, facts_of, prefer, within
from thesaurus.editions.record import save_patch
from thesaurus.editions.reviser import Reviser
from thesaurus.formats.vocabulary import PREFERRED, Entry
from thesaurus.models import Action, Concept, Proposal, ProposalKind, ProposalState

WHOLE = ("concept",)  # The aspect of a concept that curators deleted.


class Conflicts:
    """Those of one edition."""

    def __init__(self, reviser: Reviser) -> None:
        self._reviser = reviser
        own = Proposal.objects.filter(thesaurus=reviser.thesaurus)
        self._earlier = dict(read_rows("proposal", own.values_list("pk", flat=True)))
        self._waiting: dict[int | None, list[tuple[int, Slot]]] = {}
        for key, row in self._earlier.items():
            self._waiting.setdefault(row[0], []).append((key, tuple(row[-1]["aspect"])))
        self._outdated: set[int] = set()
        self._found: dict[str, tuple[str, Slot, Facts, Detail]] = {}

    def review(self, concept: int, base: Facts, theirs: Facts, merged: Facts) -> None:
        """Withdraws the concept's earlier conflicts that this edition has overtaken or settled."""
        for key, part in self._waiting.get(concept, ()):
            offered = within(theirs, part)
            is_changed = offered.items() - within(base, part).items()
            is_withdrawn = facts_of(_offered(self._earlier[key][-1])).keys() - offered.keys()
            if is_changed or is_withdrawn or offered == within(merged, part):
                self._outdated.add(key)

    def add(self, uri: str, part: Slot, ours: Facts, theirs: Facts) -> None:
        if part == WHOLE:
            label = self._reviser.comparison.labels[uri] = entry_of(uri, theirs).name
            detail = Detail("concept", "", "", label, True)
        else:
            detail = conflict_detail(part, ours, theirs)
        self._reviser.comparison.note(uri, CONFLICT, [detail])
        identity = json.dumps([self._reviser.thesaurus.pk, uri, part])
        self._found[hashlib.sha256(identity.encode()).hexdigest()] = uri, part, theirs, detail

    def save(self, edition: set[str]) -> None:
        """`edition` has the URIs of the file."""
        reviser, rows = self._reviser, list[Row]()
        for key, (uri, part, theirs, detail) in self._found.items():
            named = reviser.comparison.named(detail, hides_private=True)
            offer = {
                "uri": uri,
                "aspect": list(part),
                "facts": line_of(entry_of(uri, theirs)),
                "detail": list(named),
            }
            owners = reviser.ids.get(uri), reviser.thesaurus.pk
            texts = reviser.comparison.labels[uri], named.after
            rows.append((*owners, CONFLICT, key, *texts, 1, ProposalState.OPEN.value, offer))
        outdated = [
            (key, row, None)
            for key, row in self._earlier.items()
            if key in self._outdated
            or row[3] in self._found
            or row[-1]["uri"] not in edition
            or (row[0] is None and row[-1]["uri"] in reviser.ids)
        ]
        reviser.patcher.change("proposal", outdated)
        reviser.patcher.add("proposal", rows)


def _offered(offer: dict) -> Entry:
    return entry_in(offer["uri"], offer["facts"])


def detail_of(proposal: Proposal) -> Detail | None:
    return Detail(*proposal.offer["detail"]) if proposal.kind == ProposalKind.CONFLICT else None


def take_offer(user: User | None, proposal: Proposal, access: Access) -> Concept:
    """Gives the concept the edition's version. Call it inside `writing`."""
    assert proposal.thesaurus is not None
    reviser, entry = Reviser(proposal.thesaurus), _offered(proposal.offer)
    part = tuple(proposal.offer["aspect"])
    if part != WHOLE and entry.uri not in reviser.ids:
        raise InputError(_("This concept no longer exists."))
    if entry.uri not in reviser.ids:
        reviser.add([entry], is_local=False)
    elif part != WHOLE:
        offered = reviser.linkable(facts_of(entry))
        for _uri, stored in reviser.load([entry.uri]):
            facts = {
                slot: it for slot, it in stored.facts.items() if aspect(slot) != part
            } | offered
            if part[0] == PREFERRED and offered:
                prefer(facts, offered[part], stored.facts.get(part))
            pinned = {slot for slot in stored.pinned if slot in facts and slot not in offered}
            reviser.write(stored, facts, pinned)
    reviser.mirror_related(is_local=False)
    [(key, row)] = read_rows("proposal", [proposal.pk])
    reviser.patcher.change("proposal", [(key, row, (*row[:7], "accepted", row[8]))])
    reviser.patcher.check(access)
    concept = Concept.objects.get(pk=reviser.ids[entry.uri])
    about = {"concept": concept, "label": concept.label, "from_outline": concept.from_outline}
    save_patch(reviser, new_change(user, Action.EDIT, thesaurus=proposal.thesaurus, **about))
    return concept
