"""Keyword search: the one implementation behind the page, the route and the command."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from core.arrays import EMPTY, Ints, count_runs
from core.database import snapshot
from documents.access.levels import check_levels
from documents.access.rules import Access
from search.index.corpus import open_corpus, searched_languages
from search.index.fields.counts import Counted
from search.index.fields.filters import read_filters
from search.index.fields.order import first_in_order
from search.index.view import View
from search.keywords.browsing import Listing
from search.keywords.expansion import Expander, Expansion
from search.keywords.facets import Tally, count_facets
from search.keywords.ranking import Narrowing, Ranked, Ranking
from search.keywords.reranking.meaning import Meaning
from search.keywords.reranking.order import Reranking
from search.keywords.scores import KEYWORDS, QUESTION, Scorer
from search.keywords.spelling import suggest_query
from search.keywords.strictness import is_question, telling_hits, wanted_hits
from search.keywords.units import Ranges, level_names, parse_levels, parse_unit
from search.matching.finder import Restrictions
from search.query.plan import Group, make_plan
from search.query.syntax import Query, parse_query, sought_text
from search.results.hits import Found, describe_hits
from search.results.marks import marks_within
from search.storage.thesauri import thesauri_by_collection
from search.storage.vocabulary import Vocabulary
from search.xpath.service import matching_elements

# Words. Inheriting costs the square of their number, and a pasted paragraph has no use for it.
MOST_INHERITING = 32


def search(
    parameters: dict[str, Any], access: Access, most_decades: int | None = None
) -> dict[str, Any]:
    """Answers what `SearchParameters.read` returned. A date facet of more than `most_decades`
    counts by centuries."""
    is_grouped = "group" in parameters
    with snapshot():
        found = WordSearch(parameters, access) if parameters["q"] else _Browse(parameters, access)
        results = found.page() if parameters["limit"] else []
        for hit in results if is_grouped else ():
            hit["document_hits"] = int(np.count_nonzero(found.documents == hit["document"]["id"]))
        with_hits = count_runs(found.documents)
        answer = {
            "count": with_hits if is_grouped else len(found.documents),
            "results": results,
            **found.report(with_hits),
        }
        if parameters["facets"]:
            answer["facets"] = count_facets(found.tally(), access, most_decades)
    return answer


def tally_hits(parameters: dict[str, Any], access: Access) -> Tally:
    """For what `HitParameters.read` returned. Call it inside `snapshot`."""
    return (WordSearch if parameters["q"] else _Browse)(parameters, access).tally()


class _Request:
    """What a search with words and one without have in common."""

    documents: Ints  # Of each hit.

    def __init__(self, parameters: dict[str, Any], access: Access) -> None:
        self.parameters, self.access = parameters, access
        self.is_grouped = "group" in parameters
        filters = read_filters(parameters, access)
        self.narrowing = Narrowing(parameters.get("tag"), parameters.get("level"), filters)
        self.parts = open_corpus(access, *map(parameters.get, ("collection", "document", "node")))
        self.unit = parse_unit(parameters["unit"], self.parts)
        self.levels = parse_levels(parameters["levels"])
        check_levels(access, *level_names(self.unit, parameters.get("level"), *self.levels))
        self.inside: Sequence[Ints | None] = [None] * len(self.parts)
        if xpath := parameters.get("xpath"):
            self.inside = matching_elements(xpath, self.parts, access)

    def in_order(self, hits: list[tuple[View, Ints]], sort: str) -> list[tuple[int, int]]:
        offset, limit = self.parameters["offset"], self.parameters["limit"]
        return first_in_order(hits, sort, offset + limit, self.is_grouped)[offset:]


class WordSearch(_Request):
    def __init__(self, parameters: dict[str, Any], access: Access) -> None:
        query = parse_query(parameters["q"])
        super().__init__(parameters, access)
        self._search(query, parameters["match"] != "any")
        if parameters["match"] == "auto" and not self._has_enough():
            self._search(query, False)
        self.meaning = None
        if parameters.get("rank") == "meaning":
            self.meaning = Meaning(sought_text(query), self.restricted, self.unit, self.narrowing)
        self.order: Ranking | Reranking = self.ranking
        if self.meaning or self.is_question:
            self.order = Reranking(
                self.ranking, self.plan, self.unit, self.is_question, self.meaning
            )
        self.documents = self.order.documents

    def _search(self, query: Query, match_all: bool) -> None:
        parameters, languages = self.parameters, searched_languages(self.parts)
        self.matched = "all" if match_all else "any"
        self.plan = make_plan(query, match_all, languages, parameters["match"] == "all")
        self.is_question = not match_all and is_question(parameters["q"], self.plan)
        thesauri = thesauri_by_collection(part.collection for part in self.parts)
        in_use = frozenset().union(*thesauri.values())
        self.expansion = Expansion()
        if in_use and parameters["expand"] != "none":
            choices = map(parameters.__getitem__, ("expand", "off", "off_sense"))
            expander = Expander(Vocabulary(self.access, in_use), *choices)
            self.expansion = expander.expand(self.plan, self.parts)
        self.restricted = [
            (part, Restrictions(self.levels, elements, thesauri[part.collection]))
            for part, elements in zip(self.parts, self.inside, strict=True)
        ]
        self.ranking = self._rank(self.narrowing)

    def _rank(self, narrowing: Narrowing) -> Ranking:
        budget, inherit = self.parameters.get("budget"), self.parameters["inherit"]
        inherit = inherit and len(self.plan.groups) <= MOST_INHERITING
        weighting = QUESTION if self.is_question else KEYWORDS
        return Ranking(
            self.restricted,
            self.plan,
            self.unit,
            narrowing,
            budget,
            inherit=inherit,
            weighting=weighting,
        )

    def _has_enough(self) -> bool:
        wanted, narrowing = wanted_hits(self.parameters["q"], self.plan), self.narrowing
        if telling_hits(self.ranking, self.plan, self.unit) >= wanted:
            return True
        # A click on a facet must not bring more hits than the facet said.
        if self.ranking.count and narrowing:
            return telling_hits(self._rank(Narrowing()), self.plan, self.unit) >= wanted
        return False

    def page(self) -> list[dict[str, Any]]:
        parameters, ranking, words = self.parameters, self.order, self.plan.wanted
        if parameters["sort"] == "score":
            offset = parameters["offset"]
            page = ranking.best(offset + parameters["limit"], self.is_grouped)[offset:]
        else:
            hits = [(searched.part.view, some.starts) for searched, some in ranking.hits]
            page = [ranking.scored(*at) for at in self.in_order(hits, parameters["sort"])]
        results = describe_hits([_found(ranked, words) for ranked in page], self.access)
        for hit, ranked in zip(results, page, strict=True):
            if parameters["explain"]:
                hit["explain"] = _explain(ranked, self.ranking.scorer)
        return results

    def report(self, with_hits: int) -> dict[str, Any]:
        ranking, query = self.ranking, self.parameters["q"]
        was_loosened = self.parameters["match"] == "auto" and self.matched == "any"
        is_miss = ranking.is_exact and (was_loosened or not ranking.count)
        is_miss = is_miss and self.parameters["limit"]
        embedded = {"embedded": self.meaning.is_complete} if self.meaning else {}
        return (
            {"matched": self.matched}
            | embedded
            | _report(
                self.expansion,
                ranking.is_exact,
                (ranking.candidate_count, ranking.evaluated_count, with_hits),
                suggest_query(query, self.plan, ranking.searched) if is_miss else None,
            )
        )

    def tally(self) -> Tally:
        starts = {searched.part.view: some.starts for searched, some in self.order.hits}
        hits = [(part, starts.get(part.view, EMPTY)) for part in self.parts]
        counted = [Counted(part.view, some) for part, some in hits]
        return Tally(hits, counted, self.unit, self.narrowing.filters, self.is_grouped)


class _Browse(_Request):
    def __init__(self, parameters: dict[str, Any], access: Access) -> None:
        super().__init__(parameters, access)
        parts = list(zip(self.parts, self.inside, strict=True))
        self.listing = Listing(parts, self.unit, self.narrowing, self.levels)
        self.documents = self.listing.documents

    def page(self) -> list[dict[str, Any]]:
        hits = [(part.view, starts) for part, starts in self.listing.hits if len(starts)]
        found = []
        for at, place in self.in_order(hits, self.parameters["sort"].replace("score", "title")):
            view, starts = hits[at]
            level = self.unit.level_of(view.skeleton, starts.item(place))
            found.append(Found(view, starts.item(place), level=level))
        return describe_hits(found, self.access)

    def report(self, with_hits: int) -> dict[str, Any]:
        return {"matched": "all"} | _report(Expansion(), True, (with_hits,) * 3, None)

    def tally(self) -> Tally:
        listing, filters = self.listing, self.narrowing.filters
        return Tally(listing.hits, listing.passing, self.unit, filters, self.is_grouped)


def _report(
    expansion: Expansion, is_exact: bool, documents: Sequence[int | None], suggestion: str | None
) -> dict[str, Any]:
    return {
        "expansion": expansion.added,
        "expansion_capped": expansion.is_capped,
        "offers": expansion.offers,
        "exact": is_exact,
        "documents": dict(zip(("candidates", "evaluated", "with_hits"), documents, strict=True)),
        "suggestion": suggestion,
    }


def _found(ranked: Ranked, groups: Sequence[Group]) -> Found:
    marks = marks_within([ranked.searched.found[one] for one in groups], ranked.start, ranked.stop)
    return Found(ranked.searched.part.view, ranked.start, ranked.score, marks, ranked.level)


def _explain(ranked: Ranked, scorer: Scorer) -> dict[str, Any]:
    hit = Ranges(*np.array([[ranked.start], [ranked.stop]], dtype=np.int32))
    by_word = scorer.by_word((ranked.searched, hit))
    scores = zip(scorer.groups, by_word, strict=True)
    lifts = dict(ranked.lifts)
    return {
        "words": [{"word": group.label, "score": round(score, 6)} for group, score in scores],
        "closeness": round(max(ranked.score - sum(by_word) - sum(lifts.values()), 0.0), 6),
        **{name: round(amount, 6) for name, amount in lifts.items()},
    }
