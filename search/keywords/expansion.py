"""Adds the thesaurus's terms to a plan, at query time, so that curating never re-indexes."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import Any, NamedTuple

from core import limits
from core.analysis.codes import language_code
from core.analysis.terms import without_qualifier
from search.index.corpus import Part
from search.keywords.spots import Spot, needs_capitals, spot_terms
from search.query import patterns
from search.query.patterns import Alternative
from search.query.plan import Plan
from search.query.terms import term_alternatives
from search.storage.vocabulary import Entry, Vocabulary

MODES = ["synonyms", "none", "narrower", "related"]
WEIGHTS = {"synonym": 0.8, "narrower": 0.6, "related": 0.4}
# For each further step down the hierarchy, to no less than a related term's weight.
NARROWING = 0.9


@dataclass
class Expansion:
    added: list[dict[str, Any]] = field(default_factory=list)
    offers: list[dict[str, str]] = field(default_factory=list)
    is_capped: bool = False


class _Reached(NamedTuple):
    spot: Spot
    sense: Entry  # The term that was spotted.
    concept: int
    reason: str
    weight: float


class Expander:
    def __init__(
        self, vocabulary: Vocabulary, mode: str, off: Collection[str], off_senses: Collection[int]
    ) -> None:
        """`off` and `off_senses` are terms and concepts that are listed, but not searched for."""
        self._vocabulary, self._mode = vocabulary, mode
        self._off, self._off_senses = {text.casefold() for text in off}, off_senses
        self._result = Expansion()
        self._alternatives: dict[int, list[Alternative]] = {}
        self._seen: set[tuple[int, int, str, str]] = set()

    def expand(self, plan: Plan, parts: Sequence[Part]) -> Expansion:
        """`parts` tell which language a typed word is likely to be in."""
        spots, self._terms, offers = spot_terms(plan.runs, self._vocabulary, parts)
        offered = {entry.text: (typed, entry.label) for typed, entry in offers}
        self._result.offers = [
            {"typed": typed, "term": term, "concept": label}
            for term, (typed, label) in offered.items()
        ]
        # Nearest first across the whole query, so that the cap drops the least telling terms.
        for wave in self._waves(spots):
            self._add(wave)
            if self._result.is_capped:
                break
        for spot in spots:
            added = tuple(self._alternatives.get(id(spot), ()))
            for group in spot.groups:
                group.added = added
        return self._result

    def _waves(self, spots: list[Spot]) -> Iterator[list[_Reached]]:
        senses = [
            _Reached(spot, sense, concept, "synonym", WEIGHTS["synonym"])
            for spot in spots
            for sense in {entry.concept: entry for entry in spot.entries}.values()
            for concept in self._meant_by(sense)
        ]
        yield senses
        if self._mode == "synonyms":
            return
        senses = [sense for sense in senses if sense.sense.concept not in self._off_senses]
        weight = WEIGHTS["narrower"]
        walks = [self._vocabulary.levels_below([sense.concept]) for sense in senses]
        for levels in zip_longest(*walks, fillvalue=list[int]()):
            yield [
                _Reached(sense.spot, sense.sense, concept, "narrower", weight)
                for sense, level in zip(senses, levels, strict=True)
                for concept in level
            ]
            weight = max(round(weight * NARROWING, 3), WEIGHTS["related"])
        if self._mode == "related":
            yield [
                _Reached(sense.spot, sense.sense, concept, "related", WEIGHTS["related"])
                for sense in senses
                for concept in self._vocabulary.related([sense.concept])
            ]

    def _meant_by(self, term: Entry) -> list[int]:
        if term.replaced_by is None:
            return [term.concept]
        return [term.concept, term.replaced_by, *self._vocabulary.replacements(term.concept)]

    def _add(self, wave: list[_Reached]) -> None:
        concepts = [reached.concept for reached in wave[: limits.EXPANSION_TERMS + 1]]
        self._terms |= self._vocabulary.of_concepts(set(concepts) - self._terms.keys())
        links: dict[int, list[patterns.Element]] = {}
        for concept, *place in self._vocabulary.linked_elements(concepts):
            links.setdefault(concept, []).append(patterns.Element(*place))
        for reached in wave:
            terms = self._terms.get(reached.concept, [])
            if terms and (reached.reason == "synonym" or not terms[0].is_deprecated):
                self._add_concept(reached, terms, links.get(reached.concept, []))

    def _add_concept(
        self, reached: _Reached, terms: list[Entry], nodes: list[patterns.Element]
    ) -> None:
        spot, sense, _concept, reason, weight = reached
        alternatives = self._alternatives.setdefault(id(spot), [])
        # Typed with its qualifier, a term is not yet searched for as texts have it.
        typed_key = sense.key if without_qualifier(spot.text) == spot.text else None
        for entry in terms:
            seen = (id(spot), sense.concept, entry.key, language_code(entry.language))
            if not entry.is_added or entry.key == typed_key or seen in self._seen:
                continue
            if len(self._result.added) >= limits.EXPANSION_TERMS:
                self._result.is_capped = True
                return
            self._seen.add(seen)
            is_on = sense.concept not in self._off_senses and entry.text.casefold() not in self._off
            self._result.added.append(
                {
                    "term": entry.text,
                    "language": entry.language,
                    "reason": reason,
                    "source": spot.text,
                    "sense": sense.concept,
                    "sense_label": sense.label,
                    "concept": entry.concept,
                    "weight": weight,
                    "active": is_on,
                }
            )
            if is_on:
                found = term_alternatives(entry.text, entry.language, needs_capitals(entry, terms))
                # A node is found by its synonym even where its label is not in its text.
                found += tuple(map(Alternative, nodes if entry.kind == "preferred" else ()))
                alternatives += [
                    Alternative(one.pattern, weight, entry.thesaurus, one.foreign) for one in found
                ]
