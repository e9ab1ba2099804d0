"""An example made ready for comparing: its distinct names, words and nodes, and their synonyms."""

import heapq
from typing import NamedTuple

import numpy as np

from core import limits
from core.analysis.words import fold
from core.arrays import Ints
from search.similarity.example import Example
from search.similarity.measures import ONE, SAME, Paths, Weights
from search.similarity.synonyms import Synonym, Synonyms
from search.similarity.words import parts_of


class Word(NamedTuple):
    text: str
    parts: set[str]
    synonyms: dict[str, Synonym]  # By stem key.


class Rows:
    """Some nodes of the example, as the rows of a table of scores."""

    def __init__(self, names: Ints, values: list[tuple[int, ...]], value_weights: Ints) -> None:
        self.names = names
        self.words = np.array(sorted({word for value in values for word in value}), dtype=np.int32)
        lengths = np.array(list(map(len, values)))
        self.tag_weights = (ONE - value_weights)[:, None]
        self.word_weights = (value_weights / (SAME * np.maximum(lengths, 1)))[:, None]
        # Values of one length are summed together: the rows, and their places in `words`.
        self.groups = [
            (rows, self.words.searchsorted([values[row] for row in rows.tolist()]))
            for length in set(lengths.tolist()) - {0}
            for rows in [np.flatnonzero(lengths == length)]
        ]


class Members(NamedTuple):
    """The children or the leaves. Those that are equal, and on equal paths, are of one kind."""

    ordinals: Ints
    kinds: Ints
    counts: Ints  # Of each kind.
    rows: Rows  # One for each kind.


class Pattern:
    def __init__(self, example: Example, weights: Weights, synonyms: Synonyms) -> None:
        self.weights = weights
        self.is_leaf, self.skips_leaves = len(example.tags) == 1, example.skips_leaves
        self.names = list(dict.fromkeys(map(fold, example.tags)))
        self.name_synonyms = synonyms.of_names(self.names)
        numbers = {name: number for number, name in enumerate(self.names)}
        self._name = np.array([numbers[fold(tag)] for tag in example.tags])

        words: dict[tuple[str, tuple[str, ...]], int] = {}
        self._values = [
            tuple(words.setdefault(word, len(words)) for word in zip(texts, terms, strict=True))
            for texts, terms in zip(example.words, synonyms.spot(example.words), strict=True)
        ]
        reached = synonyms.reach({terms for _text, terms in words})
        self.words = [Word(text, parts_of(text), reached[terms]) for text, terms in words]
        self.phrases = _nearest_phrases(self.words)
        self.root_words = self._values[0]
        self._value_weight = round(weights.value * ONE) if example.tags[0] else ONE
        self.root = self._rows(np.zeros(1, np.int32))
        if not self.is_leaf:
            self._fold_tree(example)

    def _rows(self, ordinals: Ints) -> Rows:
        values = [self._values[ordinal] for ordinal in ordinals.tolist()]
        weights = np.array([self._value_weight if value else 0 for value in values])
        return Rows(self._name[ordinals], values, weights)

    def _fold_tree(self, example: Example) -> None:
        """Merges equal siblings, and then their equal children: they would score the same."""
        skeleton = example.skeleton
        trails: list[tuple[int, ...]] = []
        labels: dict[tuple[int, tuple[int, ...]], int] = {}
        for ordinal, parent in enumerate(skeleton.parent.tolist()):
            label = labels.setdefault((self._name.item(ordinal), self._values[ordinal]), ordinal)
            trails.append((*trails[parent], label) if parent >= 0 else (label,))
        merged = sorted(set(trails))
        places = {trail: place for place, trail in enumerate(merged)}
        place = np.array([places[trail] for trail in trails])
        ordinals = np.array([trail[-1] for trail in merged])

        def members(chosen: Ints) -> tuple[Members, Ints]:
            some, kinds, counts = np.unique(place[chosen], return_inverse=True, return_counts=True)
            return Members(chosen, kinds, counts, self._rows(ordinals[some])), some

        self.nodes = self._rows(ordinals)
        self.children, _ = members(skeleton.children(0))
        self.leaves, leaves = members(np.flatnonzero(skeleton.end == np.arange(len(skeleton)) + 1))
        self.leaf_parents = self._name[[merged[leaf][-2] for leaf in leaves.tolist()]]
        self.paths = Paths.of(np.array([len(trail) - 1 for trail in merged]), leaves)


def _nearest_phrases(words: list[Word]) -> list[tuple[int, Synonym]]:
    """The synonyms that are several words, each with the number of the word that it stands for."""
    phrases = (
        (-synonym.score, number, synonym)
        for number, word in enumerate(words)
        for key, synonym in word.synonyms.items()
        if " " in key or (not key.isascii() and " " in synonym.text)
    )
    return [entry[1:] for entry in heapq.nsmallest(limits.EXPANSION_TERMS, phrases)]
