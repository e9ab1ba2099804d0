"""An edition may be the first to state the language that its terms always had.

The earlier terms then take that language, so that curators' work on them still counts.
"""

from collections import Counter
from itertools import islice

from thesaurus.editions.baseline import Baseline, entry_in
from thesaurus.editions.facts import NOTE, TERM, Facts, Slot
from thesaurus.formats.vocabulary import PREFERRED, Vocabulary

_SAMPLE = 200


def newly_stated(edition: Vocabulary, base: Baseline) -> str:
    """The language in which it repeats most terms that had none. A translation repeats few."""
    votes: Counter[str] = Counter()
    uris = list(islice((uri for uri in edition.concepts if uri in base), _SAMPLE))
    for uri in uris:
        old = {term[:3] for term in entry_in(uri, base[uri]).terms}
        terms = edition.concepts[uri].terms
        votes.update({it.language for it in terms if (it.text, "", PREFERRED) in old})
    language = max(sorted(votes), key=votes.__getitem__, default="")
    return language if votes[language] > len(uris) / 2 else ""


def new_slots(base: Facts, ours: Facts, language: str) -> dict[Slot, Slot]:
    """Where each term and note of the last edition goes, unless one is there already."""
    if not language or (PREFERRED, language) in base | ours:
        return {}
    slots = {}
    for slot in base:
        at = 2 if slot[0] == NOTE else 1
        if slot[0] in (PREFERRED, TERM, NOTE) and not slot[at]:
            slots[slot] = (*slot[:at], language, *slot[at + 1 :])
    return {old: new for old, new in slots.items() if new not in base and new not in ours}


def moved(facts: Facts, slots: dict[Slot, Slot]) -> Facts:
    if not slots:
        return facts
    result = {}
    for slot, value in facts.items():
        new = slots.get(slot, slot)
        result[new] = value if new == slot or slot[0] == NOTE else value._replace(language=new[1])
    return result
