"""Adds to the scores of the best hits, and adds the hits that only meaning finds.

Every addition is positive, and goes to the same hits whatever the page. So the other hits keep
their scores and their order, and paging is stable.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from core.arrays import EMPTY, Floats, among, joined
from search.index.view import View
from search.keywords.ranking import Ranked, Ranking
from search.keywords.reranking.feedback import likeness_to_best, say_of
from search.keywords.reranking.meaning import Meaning
from search.keywords.reranking.surroundings import scores_of, surroundings_of
from search.keywords.scores import Searched
from search.keywords.units import Fragment, Ranges, Tagged, Unit
from search.matching.occurrences import NOWHERE
from search.query.plan import Plan

# How many of the best hits by words are looked at again, and how many of those are read.
CONSIDERED, READ = 100, 30
SURROUNDINGS = 1.0
# In best scores by words, for a likeness or a cosine of 1.
FEEDBACK, MEANING = 2.5, 2.2
# In the meaning of a hit: the share of its nearest passage, and that added by the best hits.
NEAREST_PASSAGE, MEANING_FEEDBACK = 0.3, 0.4
# The best score by words is taken to be at least this share of the words' weights, or one stray
# word would outweigh all meaning.
LEAST_BEST = 0.3


class Reranking:
    """Stands in for a `Ranking`."""

    def __init__(
        self, ranking: Ranking, plan: Plan, unit: Unit, is_question: bool, meaning: Meaning | None
    ) -> None:
        self._ranking, self._plan, self._unit = ranking, plan, unit
        self._is_question, self._meaning = is_question, meaning
        self.hits, self.documents = ranking.hits, ranking.documents
        self._near: list[tuple[Searched, Ranges]] = []
        if meaning:
            self._add(meaning.nearest_hits())
        self.count = len(self.documents)

    def _add(self, nearest: dict[View, Ranges]) -> None:
        held = {searched.part.view: hits for searched, hits in self.hits}
        excluded = [group for group in self._plan.groups if group not in self._plan.wanted]
        self.hits, documents = [], []
        for searched in self._ranking.searched:
            view = searched.part.view
            hits = held.get(view, Ranges(EMPTY, EMPTY))
            if near := nearest.get(view):
                is_new = ~among(near.starts, hits.starts)
                self._near.append((searched, near.take(~is_new)))
                for group in excluded:
                    is_new &= ~searched.found[group].any_between(*near)
                self._near.append((self._wordless(searched), new := near.take(is_new)))
                places = hits.starts.searchsorted(new.starts)
                hits = Ranges(*(np.insert(a, places, b) for a, b in zip(hits, new, strict=True)))
            if len(hits.starts):
                self.hits.append((searched, hits))
                documents.append(view.documents[view.skeleton.document_of(hits.starts)])
        self.documents = joined(documents)

    def _wordless(self, searched: Searched) -> Searched:
        """What lacks some required word gets nothing for the others, which may be small ones."""
        return Searched(searched.part, dict.fromkeys(self._plan.groups, NOWHERE))

    def best(self, count: int, one_per_document: bool = False) -> list[Ranked]:
        lifted = self._lifted
        is_enough = not one_per_document and count <= min(CONSIDERED, len(lifted))
        others = [] if is_enough else self._ranking.best(count, one_per_document)
        hits = _in_order([*lifted.values(), *(hit for hit in others if _key(hit) not in lifted)])
        if one_per_document:
            hits = _in_order(list({hit.document: hit for hit in reversed(hits)}.values()))
        return hits[:count]

    def scored(self, at: int, place: int) -> Ranked:
        searched, hits = self.hits[at]
        lifted = self._lifted.get((searched.part.view, hits.starts.item(place)))
        return lifted or self._scored(searched, hits.take(np.array([place])))[0]

    def _scored(self, searched: Searched, hits: Ranges) -> list[Ranked]:
        view, scores = searched.part.view, self._ranking.scorer.scores((searched, hits))
        levels = self._unit.levels(view.skeleton, hits.starts)
        documents = view.documents[view.skeleton.document_of(hits.starts)]
        columns = (one.tolist() for one in (*hits, levels, documents, scores))
        return [Ranked(searched, *row) for row in zip(*columns, strict=True)]

    @cached_property
    def _lifted(self) -> dict[tuple[View, int], Ranked]:
        hits = self._ranking.best(CONSIDERED)
        best = hits[0].score if hits else 0
        if self._is_question and best > 0 and len(hits) > 1:
            hits = _in_order(self._with_surroundings(hits))
            best, read = hits[0].score, hits[:READ]
            hits[:READ] = _lift(read, "feedback", FEEDBACK * best * likeness_to_best(read))
        if self._meaning:
            known = set(map(_key, hits))
            near = (hit for entry in self._near for hit in self._scored(*entry))
            hits += [hit for hit in near if _key(hit) not in known]
            best = max(best, LEAST_BEST * sum(self._ranking.scorer.statistics.idf.values()))
            hits = _with_meaning(hits, self._meaning, best) if hits else []
        return {_key(hit): hit for hit in hits}

    def _with_surroundings(self, hits: list[Ranked]) -> list[Ranked]:
        if type(self._unit) not in (Unit, Fragment, Tagged):
            return hits
        entries = [
            (searched, places, some.starts, surroundings_of(searched.part.view, some.starts))
            for searched, places, some in _by_view(hits)
        ]
        if all(np.array_equal(own, around) for *_place, own, around in entries):
            return hits
        scores = np.zeros(len(hits))
        for searched, places, _own, around in entries:
            scores[places] = scores_of(self._ranking.scorer, searched, around)
        return _lift(hits, "surroundings", SURROUNDINGS * scores)


def _with_meaning(hits: list[Ranked], meaning: Meaning, best: float) -> list[Ranked]:
    directions, nearest = np.zeros((len(hits), len(meaning.query))), np.zeros(len(hits))
    for searched, places, some in _by_view(hits):
        directions[places], nearest[places] = meaning.nearness(searched.part.view, some)
    if not (has_vector := directions.any(axis=1)).any():
        return hits
    whole = np.einsum("ij,j", directions, meaning.query)
    cosines = NEAREST_PASSAGE * nearest + (1 - NEAREST_PASSAGE) * whole
    say = say_of(np.array([hit.score for hit in hits]) / best + MEANING * cosines)
    cosines += MEANING_FEEDBACK * np.einsum("ij,j", directions, np.einsum("i,ij", say, directions))
    # Text that has no vector yet must not sink for it.
    cosines[~has_vector] = np.median(cosines[has_vector])
    return _lift(hits, "meaning", MEANING * best * np.maximum(cosines, 0))


def _lift(hits: Sequence[Ranked], name: str, amounts: Floats) -> list[Ranked]:
    return [
        hit._replace(score=hit.score + amount, lifts=(*hit.lifts, (name, amount)))
        for hit, amount in zip(hits, amounts.tolist(), strict=True)
    ]


def _by_view(hits: Sequence[Ranked]) -> Iterator[tuple[Searched, list[int], Ranges]]:
    """With their places in the list."""
    places = defaultdict(list)
    for place, hit in enumerate(hits):
        places[hit.searched.part.view].append(place)
    for some in places.values():
        bounds = np.array([(hits[place].start, hits[place].stop) for place in some], dtype=np.int32)
        yield hits[some[0]].searched, some, Ranges(*bounds.T)


def _key(hit: Ranked) -> tuple[View, int]:
    return hit.searched.part.view, hit.start


def _in_order(hits: list[Ranked]) -> list[Ranked]:
    return sorted(hits, key=lambda hit: (-round(hit.score, 9), hit.document, hit.start))
