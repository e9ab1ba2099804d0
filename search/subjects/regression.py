"""Ridge regression from the tf-idf of words and pairs of words to each subject."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from scipy import linalg, sparse

from core.arrays import Floats, Ints
from search.subjects.tokens import Token

PENALTY = 1.0
# A title's words count this many times.
OPENING = 3
MOST_FEATURES = 100_000
# Of each subject's weights, only the largest are kept.
KEPT_WEIGHTS = 1_000
# The cost of a solution is cubic in its texts, so more are solved in blocks, and averaged.
BLOCK_TEXTS = 5_000
_SUBJECTS_AT_ONCE = 128


def count_features(tokens: Sequence[Token]) -> Counter[str]:
    counts = Counter(token.stem for token in tokens)
    counts.update(f"{a.stem} {b.stem}" for a, b in pairwise(tokens) if a.sentence == b.sentence)
    for token in tokens[:30]:
        if token.sentence == tokens[0].sentence:
            counts[token.stem] += OPENING - 1
    return counts


@dataclass
class Features:
    names: list[str]
    idf: Floats

    @classmethod
    def of(cls, texts_with: Counter[str], texts: int) -> "Features":
        least = 2 if texts > 50 else 1
        common = [pair for pair in texts_with.most_common(MOST_FEATURES) if pair[1] >= least]
        counts = np.array([count for _name, count in common], dtype=np.float32)
        return cls([name for name, _count in common], 1 + np.log((1 + texts) / (1 + counts)))

    @cached_property
    def numbers(self) -> dict[str, int]:
        return {name: number for number, name in enumerate(self.names)}

    def vector(self, counts: Counter[str]) -> tuple[Ints, Floats]:
        """The features that a text has, and their values, which have the length 1."""
        known = [(self.numbers[name], n) for name, n in counts.items() if name in self.numbers]
        columns, times = np.array(known, dtype=np.int32).reshape(-1, 2).T
        values = ((1 + np.log(times)) * self.idf[columns]).astype(np.float32)
        return columns, values / (np.linalg.norm(values) or 1)


def solve(
    texts: sparse.csr_array, subjects: sparse.csr_array
) -> Iterator[tuple[Ints, Floats, sparse.csr_array]]:
    """For each block: its texts, their scores had each been left out, and its share of weights.

    Scores and weights say by how much a subject is likelier than it is in general.
    """
    count = texts.shape[0]
    prior = subjects.mean(axis=0).astype(np.float32)
    blocks = -(-count // BLOCK_TEXTS)
    for rows in (np.arange(first, count, blocks) for first in range(blocks)):
        block = texts[rows]
        kernel = np.empty((len(rows), len(rows)), dtype=np.float32)
        transposed = block.T.tocsr()
        for low in range(0, len(rows), 500):
            kernel[low : low + 500] = (block[low : low + 500] @ transposed).toarray()
        kernel.flat[:: len(rows) + 1] += PENALTY
        inverse = linalg.inv(kernel, overwrite_a=True, check_finite=False)
        del kernel
        left_out: Any = np.empty((len(rows), len(prior)), dtype=np.float16)
        weights = []
        for low in range(0, len(prior), _SUBJECTS_AT_ONCE):
            some = slice(low, low + _SUBJECTS_AT_ONCE)
            targets = subjects[rows][:, some].toarray() - prior[some]
            dual = inverse @ targets
            left_out[:, some] = targets - dual / inverse.diagonal()[:, np.newaxis]
            weights.append(_largest((transposed @ dual).T) * (len(rows) / count))
        yield rows, left_out, sparse.vstack(weights).T.tocsr()


def _largest(weights: Floats) -> sparse.csr_array:
    """A row for each subject. Common subjects, whose weights are all large, keep many more."""
    sizes = np.abs(weights)
    if weights.shape[1] > KEPT_WEIGHTS:
        least = np.partition(sizes, -KEPT_WEIGHTS, axis=1)[:, -KEPT_WEIGHTS]
        weights = np.where(sizes >= np.minimum(least, 0.01)[:, np.newaxis], weights, 0)
    return sparse.csr_array(weights)
