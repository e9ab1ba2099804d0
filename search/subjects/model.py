"""What training learns, and how it scores the subjects of a text."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse

from core.arrays import Floats, Ints, offsets
from search.subjects.network import Network, fit_network
from search.subjects.regression import Features, count_features, solve
from search.subjects.terms import Mention, TermIndex, plain_score
from search.subjects.tokens import Token, tokenise

# Of the subjects that a text does not name, this many of the likeliest are weighed.
CANDIDATES = 50
# With fewer texts there is too little to fit the network, and the evidence is simply averaged.
FEWEST_FOR_NETWORK = 50
MOST_FOR_NETWORK = 1_500


class Example(NamedTuple):
    text: str
    language: str
    subjects: frozenset[int]


class Reading(NamedTuple):
    """A text, with what the thesaurus finds in it."""

    length: int
    tokens: list[Token]
    mentions: dict[int, Mention]
    terms: TermIndex


def read(
    text: str, language: str, index: TermIndex, hidden: frozenset[int] = frozenset()
) -> Reading:
    tokens = tokenise(text, language)
    return Reading(len(text), tokens, index.mentions(tokens, hidden), index)


def plain_scores(reading: Reading) -> dict[int, float]:
    return {key: plain_score(one, reading.length) for key, one in reading.mentions.items()}


@dataclass
class Model:
    features: Features
    texts: int
    subjects: Ints  # The keys of those that the texts had or named. The rest follow its order.
    assigned: Ints  # In how many texts each is a subject,
    named: Ints  # is named,
    confirmed: Ints  # and is both.
    weights: sparse.csr_array  # A row for each feature, and a column for each assigned subject.
    network: Network | None

    @cached_property
    def columns(self) -> dict[int, int]:
        return {subject: column for column, subject in enumerate(self.subjects.tolist())}

    def texts_with(self, subject: int) -> int:
        return self.assigned.item(self.columns[subject]) if subject in self.columns else 0

    def scores(self, reading: Reading) -> dict[int, float]:
        features, values = self.features.vector(count_features(reading.tokens))
        if not len(features):
            return plain_scores(reading)
        subjects, rows = self.evidence(reading, self.weights[features].T @ values)
        if self.network:
            scores = self.network.predict(rows)
        else:
            scores = 1 - (1 - rows[:, 0].clip(0, 1)) * (1 - rows[:, 1])
        return dict(zip(subjects, scores.tolist(), strict=True))

    def telling_words(self, reading: Reading, text: str, subjects: list[int]) -> list[list[str]]:
        """For each subject, the words of the text that speak most for it."""
        written = {token.stem: text[token.start : token.stop] for token in reading.tokens}
        features, values = self.features.vector(count_features(reading.tokens))
        own = self.weights[features].tocsc()
        found = []
        for column in (self.columns.get(subject, own.shape[1]) for subject in subjects):
            span = slice(*own.indptr[column : column + 2]) if column < own.shape[1] else slice(0)
            shares = own.data[span] * values[own.indices[span]]
            best = [at for at in np.argsort(-shares)[:3] if shares[at] > 0.005]
            names = (self.features.names[features[own.indices[span][at]]] for at in best)
            found.append([" ".join(map(written.__getitem__, name.split())) for name in names])
        return found

    def evidence(
        self, reading: Reading, excess: Floats, own: frozenset[int] | None = None
    ) -> tuple[list[int], Floats]:
        """The candidates, and a row for each. For a training text, `own` has its subjects."""
        likelihood = excess + self.assigned[: len(excess)] / self.texts
        order = np.argsort(-likelihood, kind="stable")
        rank = np.empty(len(order))
        rank[order] = np.arange(len(order))
        subjects = [
            *dict.fromkeys([*self.subjects[order[:CANDIDATES]].tolist(), *reading.mentions])
        ]
        stems = {token.stem for token in reading.tokens}
        usual = self.confirmed.sum() / max(self.named.sum(), 1)
        total = float(likelihood[order[:CANDIDATES]].sum())
        rows = []
        for subject in subjects:
            column, mention = self.columns.get(subject, -1), reading.mentions.get(subject)
            assigned, named, confirmed = (
                counts.item(column) if column >= 0 else 0
                for counts in (self.assigned, self.named, self.confirmed)
            )
            if own is not None:  # Or a text would be evidence for itself.
                assigned, named = assigned - (subject in own), named - bool(mention)
                confirmed -= bool(mention) and subject in own
            is_learnt = assigned > 0
            # How often it has been right where it was named, or where it was not.
            if mention:
                rate = (confirmed + 2 * usual) / (named + 2)
            else:
                rate = (assigned - confirmed + 0.1) / (self.texts - named + 2)
            words = reading.terms.words.get(subject) or [frozenset([""])]
            rows.append(
                [
                    likelihood.item(column) if is_learnt else 0,
                    plain_score(mention, reading.length) if mention else 0,
                    math.log1p(min(rank.item(column), 200) if is_learnt else 200),
                    math.log((assigned + 0.5) / self.texts),
                    math.log(rate / (1 - rate + 1e-3) + 1e-4),
                    math.log1p(named),
                    max(len(stems & some) / len(some) for some in words),
                    math.log(len(reading.tokens) + 1),
                    total,
                    *_of_mention(mention, reading),
                ]
            )
        return subjects, np.array(rows, dtype=np.float32)


def _of_mention(mention: Mention | None, reading: Reading) -> list[float]:
    if mention is None:
        return [0] * 8
    return [
        1,
        math.log1p(mention.count),
        mention.free / mention.count,
        mention.phrases / mention.count,
        1 / (1 + mention.start / 80),
        min(mention.length, 4),
        mention.is_preferred / mention.senses,
        math.log1p(mention.neighbours),
    ]


def train(examples: Sequence[Example], index_for: Callable[[str], TermIndex]) -> Model:
    """Reads each text twice and keeps neither reading, so that memory does not grow with words."""

    def reading_of(example: Example) -> Reading:
        return read(example.text, example.language, index_for(example.language))

    texts_with: Counter[str] = Counter()
    assigned, named, confirmed = Counter[int](), Counter[int](), Counter[int]()
    for example in examples:
        reading = reading_of(example)
        texts_with.update(count_features(reading.tokens).keys())
        if len(texts_with) > 2_000_000:
            texts_with = Counter(dict(texts_with.most_common(500_000)))
        assigned.update(example.subjects)
        named.update(reading.mentions.keys())
        confirmed.update(example.subjects & reading.mentions.keys())
    subjects = [*sorted(assigned), *sorted(named.keys() - assigned.keys())]
    given, found, both = (
        np.array([one[key] for key in subjects]) for one in (assigned, named, confirmed)
    )
    features = Features.of(texts_with, len(examples))
    del texts_with
    weights = sparse.csr_array((len(features.names), len(assigned)), dtype=np.float32)
    model = Model(features, len(examples), np.array(subjects), given, found, both, weights, None)

    vectors = [features.vector(count_features(tokenise(*example[:2]))) for example in examples]
    targets = [np.array([model.columns[key] for key in one.subjects]) for one in examples]
    texts = _matrix(
        [one[0] for one in vectors], [one[1] for one in vectors], width=len(features.names)
    )
    truth = _matrix(targets, [np.ones(len(some)) for some in targets], width=len(assigned))
    rows, are_right = [], []
    step = -(-len(examples) // MOST_FOR_NETWORK)
    for block, left_out, share in solve(texts, truth):
        model.weights = model.weights + share
        for at, excess in zip(block[::step].tolist(), left_out[::step], strict=True):
            own = examples[at].subjects
            candidates, found = model.evidence(reading_of(examples[at]), excess, own)
            rows.append(found)
            are_right += [subject in own for subject in candidates]
    if len(examples) >= FEWEST_FOR_NETWORK:
        model.network = fit_network(np.concatenate(rows), np.array(are_right))
    return model


def _matrix(columns: Sequence[Ints], values: Sequence[Floats], width: int) -> sparse.csr_array:
    starts = offsets([len(some) for some in columns])
    parts = np.concatenate(values).astype(np.float32), np.concatenate(columns), starts
    return sparse.csr_array(parts, shape=(len(columns), width))


def f1_at(scores: dict[int, float], subjects: frozenset[int], limit: int = 5) -> float:
    best = sorted(scores, key=lambda subject: -scores[subject])[:limit]
    return 2 * len(subjects.intersection(best)) / (len(best) + len(subjects))
