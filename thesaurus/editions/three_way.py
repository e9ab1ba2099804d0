"""Merges one concept: the last edition (base), the stored concept (ours) and the new edition
(theirs). `pinned` are the slots whose rows a curator wrote."""

from typing import NamedTuple

from thesaurus.editions.facts import (
    BROADER,
    DEPRECATED,
    NOTE,
    STATEMENT,
    TERM,
    Facts,
    Slot,
    aspect,
    prefer,
    synonym_slot,
    within,
)
from thesaurus.formats.vocabulary import PREFERRED, SYNONYM


class Merged(NamedTuple):
    facts: Facts
    pinned: set[Slot]
    conflicts: dict[Slot, Facts]  # The edition's version of each aspect that was not taken.


def merge_facts(base: Facts, ours: Facts, pinned: set[Slot], theirs: Facts) -> Merged:
    merged = Merged(dict(ours), set(pinned), {})
    replaced = _replaced_aspects(base, ours, pinned, theirs)
    preferred = []
    for slot in theirs | ours:
        was, own, offered = base.get(slot), ours.get(slot), theirs.get(slot)
        if slot[0] == PREFERRED:
            preferred.append(slot)
        elif own == offered:
            continue
        elif slot in pinned or (own != was and (own is None or not _has_rows(slot))):
            if offered != was and slot[0] != STATEMENT:
                merged.conflicts[aspect(slot)] = within(theirs, aspect(slot))
        elif offered is None:
            # A term that no edition had as a synonym is a former name, which stays.
            if was is not None or slot[0] != TERM:
                del merged.facts[slot]
        elif aspect(slot) in replaced:
            merged.conflicts[aspect(slot)] = within(theirs, aspect(slot))
        else:
            merged.facts[slot] = offered
    for slot in preferred:
        _merge_preferred(slot, base, ours, theirs, merged)
    if merged.facts.keys().isdisjoint(preferred) and theirs.keys() & preferred:
        # Each side took away the preferred term of another language.
        merged.facts.update({slot: ours[slot] for slot in preferred if slot in ours})
    for slot in preferred:
        if slot in merged.facts:
            merged.facts.pop(synonym_slot(merged.facts[slot]), None)
    return merged


def _has_rows(slot: Slot) -> bool:
    """Without a row to pin, a curator's fact shows only as a difference from the base."""
    return slot[0] != STATEMENT and slot != DEPRECATED


def _replaced_aspects(base: Facts, ours: Facts, pinned: set[Slot], theirs: Facts) -> set[Slot]:
    """Where what the edition adds would undo a curator's move, or their rewording of a note."""
    replaced = {
        aspect(slot)
        for slot in base
        if slot not in ours and (slot[0] == BROADER or (slot[0] == NOTE and slot not in theirs))
    }
    if any(slot[0] == BROADER for slot in pinned) and not within(base, (BROADER,)):
        replaced.add((BROADER,))
    return replaced


def _merge_preferred(slot: Slot, base: Facts, ours: Facts, theirs: Facts, merged: Merged) -> None:
    was, own, offered = base.get(slot), ours.get(slot), theirs.get(slot)
    if own and offered and own.text == offered.text:
        merged.facts[slot] = own if slot in merged.pinned else offered
        return
    is_declined = offered and synonym_slot(offered) in base and synonym_slot(offered) not in ours
    if slot in merged.pinned or (was and not own) or is_declined:
        if (offered and offered.text) != (was and was.text):
            merged.conflicts[slot] = within(theirs, slot)
            if own and offered and not is_declined:
                merged.facts.setdefault(synonym_slot(offered), offered._replace(kind=SYNONYM))
    elif offered:
        if synonym_slot(offered) in merged.pinned:
            merged.pinned.add(slot)
        prefer(merged.facts, offered, own)
    else:
        del merged.facts[slot]


def overrule(base: Facts, ours: Facts, pinned: set[Slot], theirs: Facts) -> Merged:
    """The edition wins over what curators removed, renamed, moved or deprecated. What they added
    stays."""
    was_moved = (BROADER,) in _replaced_aspects(base, ours, pinned, theirs)
    added = {
        slot
        for slot in pinned
        if slot not in theirs and slot != DEPRECATED and not (was_moved and slot[0] == BROADER)
    }
    added -= {synonym_slot(term) for slot, term in theirs.items() if slot[0] == PREFERRED}
    agreed = {slot: ours[slot] for slot in base if slot in ours and slot not in added}
    agreed |= within(ours, DEPRECATED)
    kept = {slot: value for slot, value in ours.items() if slot in added}
    merged = merge_facts(agreed, ours, added, theirs | kept)
    return merged._replace(conflicts={})


def next_base(base: Facts, ours: Facts, theirs: Facts) -> Facts:
    """The edition, and what curators removed from earlier ones, so that it cannot come back."""
    promoted = {synonym_slot(term) for slot, term in ours.items() if slot[0] == PREFERRED}
    declined = {
        slot: value
        for slot, value in base.items()
        if slot not in ours and slot not in theirs and slot not in promoted
        if slot[0] != PREFERRED and slot != DEPRECATED
    }
    return theirs | declined
