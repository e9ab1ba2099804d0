"""A search without words: all that passes the filters."""

from collections.abc import Sequence

from core.arrays import Ints, joined
from search.index.corpus import Part
from search.index.fields.counts import Counted
from search.index.fields.entries import listable_nodes, outermost
from search.index.kinds import Levels, at_levels
from search.keywords.ranking import Narrowing
from search.keywords.units import Unit


class Listing:
    """Lists the outermost parts that pass, unless a unit, a level or an XPath says which."""

    def __init__(
        self,
        parts: Sequence[tuple[Part, Ints | None]],
        unit: Unit,
        narrowing: Narrowing,
        levels: Sequence[Levels],
    ) -> None:
        self.hits: list[tuple[Part, Ints]] = []
        # All that passes, listed or not, since one more filter could bring it out.
        self.passing: list[Counted] = []
        for part, inside in parts:
            view = part.view
            population = unit.population(part)
            chosen = inside if population is None else population.starts
            starts = view.derived(listable_nodes) if chosen is None else chosen
            starts = starts[part.holds(starts)]
            if levels:
                starts = starts[at_levels(view, starts, levels)]
            passing = listed = starts[narrowing.passed_by(view, unit, starts)]
            weights = None
            if chosen is None and not (levels or narrowing.is_structural):
                listed, weights = outermost(view.skeleton, passing)
            self.hits.append((part, listed))
            self.passing.append(Counted(view, passing, weights))
        self.documents = joined(
            [part.view.documents[part.view.skeleton.document_of(some)] for part, some in self.hits]
        )
