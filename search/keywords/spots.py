"""Spots the thesaurus's terms among the words of a query, longest first."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from core.analysis.codes import language_code
from core.analysis.languages.english import rehyphenated, with_possessive
from core.analysis.terms import without_qualifier
from core.analysis.words import name_key, split_words
from search.index.corpus import Part
from search.keywords.false_friends import without_false_friends
from search.query.patterns import without_particle
from search.query.plan import Group
from search.query.questions import is_stop_word
from search.query.terms import looks_like_acronym
from search.storage.vocabulary import Entry, Vocabulary

LONGEST_TERM = 12  # In typed words.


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
    return looks_like_acronym(entry.text) and any(not one.text.isupper() for one in concept_terms)


def spot_terms(runs: list[list[Group]], vocabulary: Vocabulary, parts: Sequence[Part]) -> Spotted:
    spans = [(groups, text) for run in runs for groups in _spans(run) for text in _readings(groups)]
    named = {
        text: [entry for entry in entries if entry.triggers]
        for text, entries in vocabulary.naming({text for _groups, text in spans}).items()
    }
    terms = vocabulary.of_concepts({entry.concept for some in named.values() for entry in some})
    spotted = Spotted([], terms, [])
    taken: set[Group] = set()
    for groups, text in sorted(spans, key=lambda span: -len(span[0])):
        if not named[text] or taken.intersection(groups):
            continue
        typed = "".join(split_words(text))
        entries = []
        for entry in named[text]:
            if not needs_capitals(entry, terms[entry.concept]):
                entries += [] if is_stop_word(text, language_code(entry.language)) else [entry]
            elif typed.removesuffix("s") == without_qualifier(entry.text):
                entries.append(entry)
            elif typed.upper() == without_qualifier(entry.text):
                spotted.offers.append((typed, entry))
        entries = _as_typed(text, without_false_friends(text, entries, parts))
        # A merged concept stays as a pointer, and is no sense of its own.
        senses = {entry.concept for entry in entries}
        entries = [entry for entry in entries if entry.replaced_by not in senses]
        if entries:
            taken.update(groups)
            spotted.spots.append(Spot(groups, text, entries))
    return spotted


def _as_typed(text: str, entries: list[Entry]) -> list[Entry]:
    """A term as typed rules out those that only share its stem, or have another qualifier."""
    key = name_key(text)
    if without_qualifier(text) != text:
        return [entry for entry in entries if entry.key == key] or entries
    return [entry for entry in entries if name_key(without_qualifier(entry.text)) == key] or entries


def _spans(run: list[Group]) -> Iterator[list[Group]]:
    for start in range(len(run)):
        for stop in range(start + 1, min(start + LONGEST_TERM, len(run)) + 1):
            yield run[start:stop]


def _readings(groups: list[Group]) -> list[str]:
    text = " ".join(group.label for group in groups).rstrip("?.,;:!")
    return [
        text,
        *filter(None, [without_particle(text), rehyphenated(text), with_possessive(text)]),
    ]
