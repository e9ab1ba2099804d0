"""The terms that an example's names and words reach in up to three synonym steps."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from core.analysis.codes import language_code
from core.analysis.stop_words import STOP_WORDS
from core.analysis.terms import term_key
from core.analysis.words import name_key, stem, stem_key
from documents.access.rules import Access
from search.similarity.measures import STEP_SCORES
from search.similarity.words import stems_of
from search.storage.vocabulary import Entry, Vocabulary

LONGEST_TERM = 5  # In words, of those that are spotted in an example.


class Synonym(NamedTuple):
    text: str
    score: int


class Synonyms:
    def __init__(self, access: Access, thesauri: frozenset[int]) -> None:
        self._vocabulary = Vocabulary(access, thesauri) if thesauri else None
        self._named: dict[str, list[Entry]] = {}  # By stem key.
        self._terms: dict[int, list[Entry]] = {}  # By concept.
        self._spelt: set[str] = set()  # The name keys that were looked up.
        self._stem_of: dict[str, str] = {}  # The stem key of each name key.

    def spot(self, texts: Iterable[tuple[str, ...]]) -> list[list[tuple[str, ...]]]:
        """For each word of each text, the terms that it is, or is a part of."""
        texts = list(texts)
        runs = [list(_runs(words)) if self._vocabulary else [] for words in texts]
        self._read_named({key for some in runs for _start, _stop, key in some})
        self._read_foreign(
            " ".join(words[start:stop])
            for words, some in zip(texts, runs, strict=True)
            for start, stop, _key in some
        )
        spotted = []
        for words, some in zip(texts, runs, strict=True):
            terms: list[tuple[str, ...]] = [()] * len(words)
            for start, stop, key in some:
                if self._named[key]:
                    for term in self._written(" ".join(words[start:stop]), key):
                        terms[start:stop] = [(*held, term) for held in terms[start:stop]]
            spotted.append(terms)
        return spotted

    def of_names(self, names: Iterable[str]) -> dict[str, dict[str, Synonym]]:
        keys = {name: stem_key(name) for name in names} if self._vocabulary else {}
        self._read_named(keys.values())
        self._read_foreign(keys)
        terms = {name: self._written(name, key) for name, key in keys.items()}
        reached = self.reach(set(terms.values()))
        return {name: reached[terms[name]] for name in terms}

    def reach(self, starts: Iterable[tuple[str, ...]]) -> dict[tuple[str, ...], dict[str, Synonym]]:
        """For each group of spotted terms, its synonyms by their stem keys."""
        fronts = {terms: set(terms) for terms in starts}
        seen = {terms: set(terms) for terms in fronts}
        reached: dict[tuple[str, ...], dict[str, Synonym]] = {terms: {} for terms in fronts}
        for score in STEP_SCORES[1:]:
            steps, entries = self._step(set().union(*fronts.values()))
            synonyms = {key: Synonym(entry.text, score) for key, entry in entries.items()}
            for terms, front in fronts.items():
                front = set().union(*map(steps.__getitem__, front)) - seen[terms]
                fronts[terms] = front
                seen[terms] |= front
                found = {entries[key].stem_key: synonyms[key] for key in sorted(front)}
                reached[terms] = found | reached[terms]
        return reached

    def _step(self, keys: set[str]) -> tuple[dict[str, set[str]], dict[str, Entry]]:
        """The terms that share a concept with each of these, all by their name keys."""
        if self._vocabulary is None or not keys:
            return {}, {}
        stems = {key: self._stem_of[key] for key in keys}
        self._read_named(stems.values())
        self._read_foreign(keys)
        senses = {
            key: {
                concept
                for entry in self._named[root]
                if entry.key == key
                for concept in filter(None, [entry.concept, entry.replaced_by])
            }
            for key, root in stems.items()
        }
        concepts = set().union(*senses.values())
        self._terms |= self._vocabulary.of_concepts(concepts - self._terms.keys())
        entries, added = {}, defaultdict(set)
        for concept in concepts:
            for entry in map(_with_english_stems, self._terms.get(concept, ())):
                if entry.is_added and entry.key not in STOP_WORDS:
                    entries[entry.key] = entry
                    self._stem_of[entry.key] = entry.stem_key
                    added[concept].add(entry.key)
        steps = {key: set().union(*map(added.__getitem__, some)) for key, some in senses.items()}
        return steps, entries

    def _written(self, text: str, key: str) -> tuple[str, ...]:
        """The term that is written so, or else those that it is an inflection of."""
        terms = {entry.key for entry in self._named[key]}
        self._stem_of |= dict.fromkeys(terms, key)
        return (name_key(text),) if name_key(text) in terms else tuple(sorted(terms))

    def _read_named(self, stem_keys: Iterable[str]) -> None:
        missing = set(stem_keys) - self._named.keys()
        self._named |= {key: [] for key in missing}
        for entry in self._vocabulary.named(missing) if self._vocabulary else ():
            if _is_english(entry.language) and _triggers(entry):
                self._named[entry.stem_key].append(entry)

    def _read_foreign(self, texts: Iterable[str]) -> None:
        """Terms of other languages have other stems, so they are found as they are written."""
        if self._vocabulary is None or all(map(_is_english, self._vocabulary.languages)):
            return
        missing = set(map(name_key, texts)) - self._spelt
        self._spelt |= missing
        found = self._vocabulary.spelt(missing)
        foreign = [_with_english_stems(one) for one in found if not _is_english(one.language)]
        self._read_named(entry.stem_key for entry in foreign)
        for entry in filter(_triggers, foreign):
            self._named[entry.stem_key].append(entry)


def _is_english(language: str) -> bool:
    return language_code(language) in ("", "en")


def _triggers(entry: Entry) -> bool:
    return entry.triggers and entry.key not in STOP_WORDS


def _with_english_stems(entry: Entry) -> Entry:
    """Similarity compares all words by one set of rules."""
    return entry if _is_english(entry.language) else entry._replace(stem_key=term_key(entry.text))


def _runs(words: tuple[str, ...]) -> Iterator[tuple[int, int, str]]:
    """The stretches of words that may be a term, with their stem keys."""
    stems = list(map(stem, words))
    for stop, word in enumerate(words, 1):
        for last in () if word in STOP_WORDS else sorted(stems_of(word)):
            for start in range(max(stop - LONGEST_TERM, 0), stop):
                key = " ".join([*stems[start : stop - 1], last])
                yield start, stop, key if key.isascii() else name_key(key)
