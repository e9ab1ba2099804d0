"""Spots the thesaurus's terms among the words of a query, longest first."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from core.analysis.words import is_acronym, name_key, split_words, stem_key
from search.query.patterns import without_particle
from search.query.plan import Group
from search.query.questions import is_stop_word
from search.storage.vocabulary import Entry, Vocabulary

LONGEST_TERM = 12  # In typed words.
LONGEST_ACRONYM = 6


class Spot(NamedTuple):
    groups: list[Group]
    text: str
    entries: list[Entry]  # One or more for each sense.


class Spotted(NamedTuple):
    spots: list[Spot]
    terms: dict[int, list[Entry]]  # Of each concept that was met.
    offers: list[tuple[str, Entry]]  # Typed in small letters, but known as an acronym.


def needs_capitals(entry: Entry, concept_terms: list[Entry]) -> bool:
    """`WHO` does, since `who` is another word. Not so where a thesaurus is all in capitals."""
    text = entry.text
    if not (len(text) <= LONGEST_ACRONYM and text.isalpha() and is_acronym(text)):
        return False
    return any(not other.text.isupper() for other in concept_terms)


def spot_terms(runs: list[list[Group]], vocabulary: Vocabulary) -> Spotted:
    spans = [
        (groups, text, stem_key(text))
        for run in runs
        for groups in _spans(run)
        for text in _readings(groups)
    ]
    named: dict[str, list[Entry]] = defaultdict(list)
    for entry in vocabulary.named({key for _groups, _text, key in spans}):
        if entry.triggers:
            named[entry.stem_key].append(entry)
    terms = vocabulary.of_concepts({entry.concept for some in named.values() for entry in some})
    spotted = Spotted([], terms, [])
    taken: set[Group] = set()
    for groups, text, key in sorted(spans, key=lambda span: -len(span[0])):
        if key not in named or taken.intersection(groups):
            continue
        typed = "".join(split_words(text))
        entries = []
        for entry in named[key]:
            if not needs_capitals(entry, terms[entry.concept]):
                entries += [] if is_stop_word(text) else [entry]
            elif typed.removesuffix("s") == entry.text:
                entries.append(entry)
            elif typed.upper() == entry.text:
                spotted.offers.append((typed, entry))
        # A term as typed rules out those that only share its stem.
        entries = [entry for entry in entries if entry.key == name_key(text)] or entries
        # A merged concept stays as a pointer, and is no sense of its own.
        senses = {entry.concept for entry in entries}
        entries = [entry for entry in entries if entry.replaced_by not in senses]
        if entries:
            taken.update(groups)
            spotted.spots.append(Spot(groups, text, entries))
    return spotted


def _spans(run: list[Group]) -> Iterator[list[Group]]:
    for start in range(len(run)):
        for stop in range(start + 1, min(start + LONGEST_TERM, len(run)) + 1):
            yield run[start:stop]


def _readings(groups: list[Group]) -> list[str]:
    text = " ".join(group.label for group in groups).rstrip("?.,;:!")
    return [text, *filter(None, [without_particle(text)])]
