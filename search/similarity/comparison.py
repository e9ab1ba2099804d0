"""NodeSim between an example and the elements of one part of the corpus, from the index alone."""

from collections import Counter
from functools import cached_property
from typing import NamedTuple

import numpy as np

from core.analysis.words import fold, stem_key
from core.arrays import EMPTY, Ints, joined, offsets, ranges
from search.index.corpus import Part
from search.index.keys import LONGEST_WORD
from search.index.view import View
from search.matching.finder import find_occurrences
from search.matching.occurrences import Occurrences
from search.query.patterns import phrase
from search.query.plan import Alternative, Group
from search.similarity.lexicon import Lexicon, words_by_stem
from search.similarity.measures import ONE, SAME
from search.similarity.pattern import Pattern, Rows, Word
from search.similarity.words import may_be_part, parts_of


class _Phrase(NamedTuple):
    score: int
    owners: Ints
    text: str


class Comparison:
    def __init__(self, pattern: Pattern, part: Part) -> None:
        self.pattern, self.part, self.skeleton = pattern, part, part.view.skeleton
        self.lexicon = part.view.derived(Lexicon)
        self.tag_scores = np.array([self._tag_scores(name) for name in pattern.names], np.int64)
        # For each of the example's words: the score of each word that is like it.
        longer = self.lexicon.containing([word.text for word in pattern.words])
        self._related = list(map(self._word_scores, pattern.words, longer))
        self._phrases = self._find_phrases()

    def _tag_scores(self, name: str) -> list[int]:
        names = self.part.view.derived(_names)
        if not name:
            return [0] * len(names)
        parts, is_long = parts_of(name[:LONGEST_WORD]) | {name}, may_be_part(name)
        scores = {key: one.score for key, one in self.pattern.name_synonyms.get(name, {}).items()}
        return [
            SAME if other in parts or (is_long and name in other) else scores.get(key, 0)
            for other, key in names
        ]

    def _word_scores(self, word: Word, longer: list[int]) -> dict[int, int]:
        scores: dict[int, int] = {}
        if word.synonyms:
            by_stem = self.part.view.derived(words_by_stem)
            for key in word.synonyms.keys() & by_stem.keys():
                for number in by_stem[key]:
                    scores[number] = max(scores.get(number, 0), word.synonyms[key].score)
        return scores | dict.fromkeys(longer + self.lexicon.numbers(word.parts), SAME)

    def _find_phrases(self) -> dict[int, list[_Phrase]]:
        """For each word, its synonyms of several words, which the lexicon cannot find."""
        found = self.find_texts({synonym.text for _word, synonym in self.pattern.phrases})
        phrases: dict[int, list[_Phrase]] = {}
        for word, (text, score) in self.pattern.phrases:
            if len(owners := found[text].elements):
                phrases.setdefault(word, []).append(_Phrase(score, owners, text))
        return phrases

    def find_texts(self, texts: set[str]) -> dict[str, Occurrences]:
        groups = [Group(text, (Alternative(phrase(text)),)) for text in texts]
        found = find_occurrences(self.part, groups) if groups else {}
        return {group.label: found[group] for group in groups}

    def texts_like_root(self, element: int) -> list[str]:
        """The element's words and phrases that are like the words of the example's root."""
        own = set(self.lexicon.words_of(np.array([element]))[0].tolist())
        texts: set[str] = set()
        for word in set(self.pattern.root_words):
            texts.update(self.lexicon.words[number] for number in self._related[word].keys() & own)
            texts.update(one.text for one in self._phrases.get(word, ()) if element in one.owners)
        return sorted(texts)

    def same_names(self) -> Ints:
        """For each of the view's names, its number in the example; one more if it has none."""
        numbers = {name: number for number, name in enumerate(self.pattern.names)}
        names = self.part.view.derived(_names)
        return np.array([numbers.get(name, len(numbers)) for name, _key in names])

    def same_words(self) -> Ints:
        """For each of the lexicon's words, its first number in the example, or -1."""
        numbers = np.full(len(self.lexicon.words), -1, dtype=np.int32)
        for number, word in reversed(list(enumerate(self.pattern.words))):
            for own in self.lexicon.numbers({word.text}):
                numbers[own] = number
        return numbers

    def root_word_totals(self) -> Ints:
        """For every element of the view, its summed scores for the words of the example's root."""
        totals = np.zeros(len(self.skeleton), dtype=np.int32)
        for word, count in Counter(self.pattern.root_words).items():
            related = self._related[word]
            lists = [(one.score, one.owners) for one in self._phrases.get(word, ())]
            for score in set(related.values()):
                words = np.array([number for number in related if related[number] == score])
                lists.append((score, self.lexicon.owners(words).astype(np.intp)))
            # All are read before any is written, and the best is written last.
            lists.sort(key=lambda entry: entry[0])
            for owners, raised in [(at, totals.take(at) + score * count) for score, at in lists]:
                totals[owners] = raised
        return totals

    def node_similarities(self, rows: Rows, elements: Ints) -> Ints:
        """NodeSim of each row with each element."""
        totals = np.zeros((len(rows.names), len(elements)), dtype=np.int32)
        if len(rows.words):
            best = self._best_words(rows.words, elements)
            for some, words in rows.groups:
                totals[some] = best[words].sum(axis=1, dtype=np.int32)
        return self.weigh(rows, elements, totals)

    def weigh(self, rows: Rows, elements: Ints, word_totals: Ints) -> Ints:
        by_name = (self.tag_scores[rows.names] * rows.tag_weights + SAME // 2) // SAME
        scores = by_name.astype(np.int32).take(self.skeleton.name.take(elements), axis=1)
        if len(rows.words):
            weighted = word_totals * rows.word_weights
            scores += np.rint(weighted, out=weighted).astype(np.int32)
        return scores

    def matches(self, rows: Rows, elements: Ints) -> Ints:
        """NodeSim where it is above the threshold, and 0 elsewhere."""
        scores = self.node_similarities(rows, elements)
        scores *= scores > round(self.pattern.weights.threshold * ONE)
        return scores

    def _best_words(self, words: Ints, elements: Ints) -> Ints:
        """For each of the example's words and each element, the best score among its words."""
        row = np.full(len(self.pattern.words), len(words))
        row[words] = np.arange(len(words))
        best = np.zeros((len(words) + 1, len(elements)), dtype=np.int16)
        own, counts = self.lexicon.words_of(elements)
        columns = np.repeat(np.arange(len(elements)), counts)
        starts, word, score = self._relations
        low = starts[own]
        sizes = starts[own + 1] - low
        some = np.flatnonzero(sizes)
        found = [
            (ranges(low[some], sizes[some]), np.repeat(columns[some], sizes[some]), word, score)
        ]
        if self._phrases:
            owners, word, score = self._phrase_owners
            low = owners.searchsorted(elements)
            sizes = owners.searchsorted(elements, "right") - low
            found.append(
                (ranges(low, sizes), np.repeat(np.arange(len(elements)), sizes), word, score)
            )
        for at, columns, word, score in found:
            np.maximum.at(best.reshape(-1), row[word[at]] * len(elements) + columns, score[at])
        return best

    @cached_property
    def _relations(self) -> tuple[Ints, Ints, Ints]:
        """Where each word of the lexicon starts in two lists: the example's words, and scores."""
        theirs, word, score = _sorted_triples(
            [
                (word, np.fromiter(related, np.int32), np.fromiter(related.values(), np.int16))
                for word, related in enumerate(self._related)
            ]
        )
        return offsets(np.bincount(theirs, minlength=len(self.lexicon.words))), word, score

    @cached_property
    def _phrase_owners(self) -> tuple[Ints, Ints, Ints]:
        return _sorted_triples(
            [
                (word, owners, np.full(len(owners), score, np.int16))
                for word, lists in self._phrases.items()
                for score, owners, _text in lists
            ]
        )


def _sorted_triples(lists: list[tuple[int, Ints, Ints]]) -> tuple[Ints, Ints, Ints]:
    """From each word's keys and scores: all keys in order, and the word and the score of each."""
    if not lists:
        return EMPTY, EMPTY, EMPTY
    words, keys, scores = zip(*lists, strict=True)
    order = joined(keys).argsort()
    return joined(keys)[order], np.repeat(words, list(map(len, keys)))[order], joined(scores)[order]


def _names(view: View) -> list[tuple[str, str]]:
    return [(fold(name), stem_key(name)) for name in view.skeleton.names]
