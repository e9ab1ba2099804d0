"""How near hits are to what a query means, and which are nearest of all."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from django.utils.translation import gettext as _

from core.arrays import Floats, Ints, joined, offsets, ranges
from core.errors import InputError
from core.processes.extras import require_extra
from search.index.corpus import Part
from search.index.emphasis import weights_below
from search.index.kinds import at_levels
from search.index.view import View
from search.keywords.ranking import Narrowing
from search.keywords.units import Ranges, Tagged, Unit
from search.matching.finder import Restrictions
from search.matching.occurrences import Occurrences, alike, lies_within
from search.meaning.encoder import Vector, open_encoder
from search.meaning.vectors import Vectors, of_length_one, vectors_of
from search.query.plan import Group, Plan
from search.storage.embeddings import read_model

# So many passages make hits by meaning alone, if their cosine is at least `FAINTEST`.
NEAREST, FAINTEST = 60, 0.2
# They are chosen from so many that differ least from the query in their signs.
SHORTLIST = 1500
# A long hit is judged by its nearest passages.
MOST_PASSAGES = 24

_NEAR = Group("", ())


class _Shard(NamedTuple):
    part: Part
    inside: Ints | None
    vectors: Vectors
    passages: Occurrences  # Those that may match, with rows of `vectors` for positions.
    distances: Ints  # Of each of those.


class Nearness(NamedTuple):
    """A row for each hit; zeros if it has no vector."""

    directions: Vector
    nearest: Floats  # The cosine of its nearest passage.


class Meaning:
    def __init__(
        self,
        text: str,
        parts: Sequence[tuple[Part, Restrictions]],
        unit: Unit,
        narrowing: Narrowing,
    ) -> None:
        require_extra("meaning")
        if (model := read_model()) is None:
            raise InputError(_("Nothing is indexed by meaning yet. Run: dodi embed"))
        self.query, self._unit, self._narrowing = (
            open_encoder(model.name, 1).encode(text),
            unit,
            narrowing,
        )
        self._shards: dict[View, _Shard] = {}
        self.is_complete = True
        for part, restrictions in parts if text else ():
            vectors = vectors_of(part.view, model) if model.covers(part.collection) else None
            self.is_complete &= bool(vectors and vectors.is_complete)
            if vectors and len(vectors.owner):
                passages = self._allowed(part, restrictions, vectors.owner)
                distances = vectors.distances(self.query).take(passages.positions)
                shard = _Shard(part, restrictions.inside, vectors, passages, distances)
                self._shards[part.view] = shard

    def _allowed(self, part: Part, restrictions: Restrictions, owners: Ints) -> Occurrences:
        view, found = part.view, alike(owners, np.arange(len(owners)), 1)
        if not part.is_whole:
            found = found.take(part.holds(found.elements))
        if restrictions.levels:
            found = found.take(at_levels(view, found.elements, restrictions.levels))
        if restrictions.inside is not None:
            found = found.take(lies_within(view.skeleton, found.elements, restrictions.inside))
        return self._unit.keyed(view.skeleton, found)

    def _eligible(self, shard: _Shard) -> Ints:
        """Without the passages that could only make hits which are then left out."""
        view, keys = shard.part.view, shard.passages.keys
        is_eligible = np.ones(len(keys), dtype=bool)
        if self._narrowing.filters:
            is_eligible = self._narrowing.filters.passed_by(view, keys)
        if isinstance(self._unit, Tagged):
            is_eligible &= lies_within(
                view.skeleton, keys, self._unit.population(shard.part).starts
            )
        return is_eligible

    def nearest_hits(self) -> dict[View, Ranges]:
        """The limits hold over all shards, so where a document lies makes no difference."""
        shards = list(self._shards.values())
        eligible = list(map(self._eligible, shards))
        distances = [shard.distances[some] for shard, some in zip(shards, eligible, strict=True)]
        farthest = np.bincount(joined(distances)).cumsum().searchsorted(SHORTLIST)
        listed = [
            shard.passages.take(np.flatnonzero(some & (shard.distances <= int(farthest))))
            for shard, some in zip(shards, eligible, strict=True)
        ]
        cosines = [
            self._cosines(shard.vectors.directions(some.positions))
            for shard, some in zip(shards, listed, strict=True)
        ]
        least = max([FAINTEST, *np.sort(joined(cosines))[-NEAREST:][:1]])
        found = {}
        for shard, some, cosine in zip(shards, listed, cosines, strict=True):
            # Of many copies of one text, the first.
            near = np.flatnonzero(cosine >= least)
            near = np.sort(near[np.argsort(-cosine[near], kind="stable")[: 4 * NEAREST]])
            view = shard.part.view
            if len(near):
                hits = self._unit.hits(
                    view.skeleton, Plan(_NEAR), {_NEAR: some.take(near)}, shard.inside
                )
                passes = self._narrowing.passed_by(view, self._unit, hits.starts)
                found[view] = hits.take(passes)
        return found

    def nearness(self, view: View, hits: Ranges) -> Nearness:
        """A hit's direction is the mean of its passages', weighted by length and emphasis."""
        count = len(hits.starts)
        found = Nearness(np.zeros((count, len(self.query)), np.float32), np.zeros(count))
        if (shard := self._shards.get(view)) is None:
            return found
        low, high = shard.passages.between(*hits)
        hit, places = np.arange(count).repeat(high - low), ranges(low, high - low)
        if (high - low).max() > MOST_PASSAGES:
            places = places[np.argsort(hit << 16 | shard.distances[places], kind="stable")]
            is_read = ranges(np.zeros_like(low), high - low) < MOST_PASSAGES
            hit, places = hit[is_read], places[is_read]
        if len(held := np.flatnonzero(high > low)):
            rows, elements = shard.passages.positions[places], shard.passages.elements[places]
            weights = np.sqrt(shard.vectors.tokens[rows])
            weights *= weights_below(view.assembly, elements, hits.starts[hit])
            directions = shard.vectors.directions(rows)
            first = offsets(np.bincount(hit))[held]
            found.nearest[held] = np.maximum.reduceat(self._cosines(directions), first)
            directions *= weights.astype(np.float32)[:, None]
            found.directions[held] = of_length_one(np.add.reduceat(directions, first))
        return found

    def _cosines(self, directions: Vector) -> Floats:
        """Not by BLAS, whose threads cost more than this, and whose rounding varies by row."""
        return np.einsum("ij,j", directions, self.query)
