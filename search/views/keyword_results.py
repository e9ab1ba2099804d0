"""Turns an answer into what the search page shows, with a link for each thing one can do next."""

import re
from itertools import groupby
from typing import Any

from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from core import limits
from core.http.pages import api_twin, changed_url
from core.http.parameters import with_page_links
from search.results.downloads import plain_snippet
from search.views.keyword_facets import NARROWING, present_dates, present_facets, present_kinds

ORDERS = {
    "score": _("Best match"),
    "date": _("Oldest"),
    "-date": _("Newest"),
    "title": _("Title"),
}
REASONS = {"synonym": _("synonym"), "narrower": _("narrower"), "related": _("related")}
SHOWN_TERMS = 12
_NOT_FOR_CONCORDANCE = dict.fromkeys(
    ["sort", "offset", "limit", "unit", "group", "budget", "inherit", "explain", "rank"]
)


def present_answer(
    request: HttpRequest,
    parameters: dict[str, Any],
    answer: dict[str, Any],
    defaults: dict[str, str],
) -> dict[str, Any]:
    for hit in answer["results"]:
        if hit.get("document_hits", 0) > 1:
            hit["more_url"] = changed_url(request, document=hit["document"]["id"], group=None)
        if plain_snippet(hit).split() == hit["title"].split():
            hit["marked_title"] = hit["snippet"]
    query = parameters["q"]
    may_loosen = not answer["count"] and answer["matched"] == "all" and len(query.split()) > 1
    is_automatic = parameters["match"] == "auto" and answer["count"] and "embedded" not in answer
    return {
        "answer": with_page_links(answer, request, parameters["limit"], parameters["offset"]),
        "is_grouped": "group" in parameters,
        "senses": _senses(request, parameters, answer["expansion"]),
        "expansion_cap": limits.EXPANSION_TERMS,
        "facets": present_facets(request, answer["facets"], answer["count"]),
        "kinds": present_kinds(request, answer["facets"]),
        "dates": present_dates(request, answer["facets"]["date"]),
        "unfiltered_url": changed_url(request, **dict.fromkeys(NARROWING)),
        "orders": _orders(request, parameters),
        "is_browsing": not query,
        "concordance_url": query
        and api_twin(request, "concordance", match=parameters["match"], **_NOT_FOR_CONCORDANCE),
        "offers": [
            offer | {"url": changed_url(request, q=_capitalised(query, offer))}
            for offer in answer["offers"]
        ],
        "suggestion_url": answer["suggestion"] and changed_url(request, q=answer["suggestion"]),
        "any_url": (may_loosen or (is_automatic and _joins_words(query)))
        and changed_url(request, match="any"),
        "is_automatic": is_automatic,
        "all_url": changed_url(request, match="all"),
        "downloads": [
            (
                name.upper(),
                api_twin(
                    request,
                    "api:search",
                    format=name,
                    limit=limits.PAGE_SIZE,
                    offset=None,
                    **defaults,
                ),
            )
            for name in ("csv", "xml")
        ],
        "download_cap": limits.PAGE_SIZE,
    }


def _orders(request: HttpRequest, parameters: dict[str, Any]) -> list[dict[str, Any]]:
    """Without words nothing has a score, and the order is that of the titles."""
    chosen = parameters["sort"] if parameters["q"] else parameters["sort"].replace("score", "title")
    return [
        {"label": label, "url": changed_url(request, sort=sort), "is_chosen": sort == chosen}
        for sort, label in ORDERS.items()
        if parameters["q"] or sort != "score"
    ]


def _capitalised(query: str, offer: dict[str, str]) -> str:
    return offer["term"].join(re.split(rf"\b{re.escape(offer['typed'])}\b", query))


def _toggled(chosen: list[Any], value: Any) -> list[Any]:
    return [other for other in chosen if other != value] if value in chosen else [*chosen, value]


def _senses(
    request: HttpRequest, parameters: dict[str, Any], added: list[dict[str, Any]]
) -> list[dict[str, Any]]:
    def sense_of(term: dict[str, Any]) -> tuple[str, int, str]:
        return term["source"], term["sense"], term["sense_label"]

    senses = []
    for (source, sense, label), some in groupby(sorted(added, key=sense_of), sense_of):
        terms = [
            term
            | {
                "why": REASONS[term["reason"]],
                "url": changed_url(request, off=_toggled(parameters["off"], term["term"])),
            }
            for term in some
        ]
        senses.append(
            {
                "source": source,
                "id": sense,
                "label": label,
                "is_on": sense not in parameters["off_sense"],
                "url": changed_url(request, off_sense=_toggled(parameters["off_sense"], sense)),
                "terms": terms[:SHOWN_TERMS],
                "more_terms": terms[SHOWN_TERMS:],
            }
        )
    return senses


def _joins_words(query: str) -> bool:
    """Whether it asks for several things, all at once."""
    parts = re.sub(r'["“][^"”]*["”]', "phrase", query).split()
    return len(parts) > 1 and "OR" not in parts
