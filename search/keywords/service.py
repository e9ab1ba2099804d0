"""Keyword search: the one implementation behind the page, the route and the command."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from core.arrays import first_of_runs
from core.database import snapshot
from documents.access.rules import Access
from search.index.corpus import open_corpus
from search.keywords.expansion import Expander, Expansion
from search.keywords.facets import count_facets
from search.keywords.ranking import Narrowing, Ranked, Ranking
from search.keywords.spelling import suggest_query
from search.keywords.units import parse_levels, parse_unit
from search.matching.finder import Restrictions
from search.matching.occurrences import NO_POSITION
from search.query.plan import Group, make_plan
from search.query.syntax import parse_query
from search.results.hits import Found, describe_hits
from search.results.snippets import Mark
from search.storage.thesauri import thesauri_by_collection
from search.storage.vocabulary import Vocabulary
from search.xpath.service import matching_elements

# Per word and hit; more could not be shown.
MOST_MARKS = 200


def search(parameters: dict[str, Any], access: Access) -> dict[str, Any]:
    """Answers what `SearchParameters.read` returned."""
    plan = make_plan(parse_query(parameters["q"]), parameters["match"] == "all")
    unit, levels = parse_unit(parameters["unit"]), parse_levels(parameters["levels"])
    offset, is_grouped = parameters["offset"], "group" in parameters
    with snapshot():
        parts = open_corpus(access, *map(parameters.get, ("collection", "document", "node")))
        thesauri = thesauri_by_collection(part.collection for part in parts)
        in_use = frozenset().union(*thesauri.values())
        expansion = Expansion()
        if in_use and parameters["expand"] != "none":
            choices = map(parameters.__getitem__, ("expand", "off", "off_sense"))
            expansion = Expander(Vocabulary(access, in_use), *choices).expand(plan)
        xpath = parameters.get("xpath")
        inside = matching_elements(xpath, parts, access) if xpath else [None] * len(parts)
        ranking = Ranking(
            [
                (part, Restrictions(levels, elements, thesauri[part.collection]))
                for part, elements in zip(parts, inside, strict=True)
            ],
            plan,
            unit,
            Narrowing(parameters.get("tag"), parameters.get("level")),
            parameters.get("budget"),
        )
        page = ranking.best(parameters["limit"] and offset + parameters["limit"], is_grouped)[
            offset:
        ]
        results = describe_hits([_found(ranked, plan.wanted) for ranked in page], access)
        for hit, ranked in zip(results, page, strict=True):
            if is_grouped:
                hit["document_hits"] = int(np.count_nonzero(ranking.documents == ranked.document))
            if parameters["explain"]:
                hit["explain"] = _explain(ranked, plan.wanted)
        with_hits = int(np.count_nonzero(first_of_runs(ranking.documents)))
        is_miss = ranking.is_exact and not ranking.count and parameters["limit"]
        answer = {
            "count": with_hits if is_grouped else ranking.count,
            "results": results,
            "expansion": expansion.added,
            "expansion_capped": expansion.is_capped,
            "offers": expansion.offers,
            "exact": ranking.is_exact,
            "documents": {
                "candidates": ranking.candidate_count,
                "evaluated": ranking.evaluated_count,
                "with_hits": with_hits,
            },
            "suggestion": suggest_query(parameters["q"], plan, ranking.searched)
            if is_miss
            else None,
        }
        if parameters["facets"]:
            answer["facets"] = count_facets(ranking, unit, access)
    return answer


def _found(ranked: Ranked, groups: Sequence[Group]) -> Found:
    bounds = np.array([ranked.start, ranked.stop], dtype=np.int32)
    marks = []
    for number, group in enumerate(groups):
        found = ranked.searched.found[group]
        low, high = found.keys.searchsorted(bounds).tolist()
        some = slice(low, min(high, low + MOST_MARKS))
        places = zip(found.positions[some].tolist(), found.lengths[some].tolist(), strict=True)
        marks += [Mark(at, length, number) for at, length in places if at != NO_POSITION]
    return Found(ranked.searched.part.view, ranked.start, ranked.score, sorted(marks), ranked.level)


def _explain(ranked: Ranked, groups: Sequence[Group]) -> dict[str, Any]:
    scores = zip(groups, ranked.word_scores, strict=True)
    return {
        "words": [{"word": group.label, "score": round(score, 6)} for group, score in scores],
        "closeness": round(ranked.score - sum(ranked.word_scores), 6),
    }
