"""The search page's facets, its histogram of dates, and the chips of what is chosen."""

from typing import Any

from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.http.details import wants_details
from core.http.pages import changed_url
from documents.access.names import find_collection
from documents.access.rules import Access
from documents.fields.names import PARTICULARS, field_title, in_shown_order, shown_value
from documents.profiles.level_names import shown_level_name
from search.index.fields.filters import split_filter
from search.index.fields.subjects import concepts_of, find_concept
from thesaurus.concepts.hierarchy import narrower_of

SHOWN_VALUES = 6
OPEN_FACETS = 3
MOST_BARS = 30
_PLACES = {"collection": gettext_lazy("Collection"), "document": gettext_lazy("Document")}
_TECHNICAL = {"level": gettext_lazy("Level"), "tag": gettext_lazy("Tag")}
# These say what the hits are about, so they show even where every hit has the same value.
_TELLING = ("creator", "subject", "place")
NARROWING = ("filter", "narrower", "from", "to", "level", "tag", "collection")

Facets = dict[str, list[dict[str, Any]]]


def present_facets(request: HttpRequest, facets: Facets, count: int) -> list[dict[str, Any]]:
    chosen = request.GET.getlist("filter")
    taken = {text.casefold() for text in chosen}
    fields = facets.keys() - PARTICULARS - _PLACES.keys() - _TECHNICAL.keys()
    shown = []
    for name in in_shown_order(list(fields - {"date", "level_name"})):
        values = [
            value | {"url": changed_url(request, filter=[*chosen, text])}
            for value in facets[name]
            if (text := f"{name}:{value['value']}").casefold() not in taken
        ]
        if values and (name in _TELLING or any(value["count"] != count for value in values)):
            more = changed_url(request, reverse("browse"), field=name, order="count", limit=None)
            shown.append(_facet(field_title(name), values, more))
    for name, title in (_PLACES | (_TECHNICAL if wants_details(request) else {})).items():
        if len(facets[name]) > 1 and any(value["count"] > 1 for value in facets[name]):
            values = [_linked(request, name, value) for value in facets[name]]
            shown.append(_facet(title, values))
    for facet in shown[:OPEN_FACETS]:
        facet["is_open"] = True
    return shown


def _facet(title: Any, values: list[dict[str, Any]], more_url: str = "") -> dict[str, Any]:
    has_more = len(values) > SHOWN_VALUES
    shown = values[:SHOWN_VALUES] if more_url else values
    return {"title": title, "values": shown, "more_url": has_more and more_url}


def _linked(request: HttpRequest, name: str, value: dict[str, Any]) -> dict[str, Any]:
    return value | {"url": changed_url(request, **{name: value["value"]})}


def present_kinds(request: HttpRequest, facets: Facets) -> list[dict[str, Any]]:
    kinds = facets.get("level_name", [])
    return [
        _linked(request, "level", kind) | {"label": shown_level_name(kind["value"])}
        for kind in (kinds if len(kinds) > 1 else [])
    ]


def present_dates(request: HttpRequest, periods: list[dict[str, Any]]) -> dict[str, Any] | None:
    if not periods:
        return None
    highest = max(period["count"] for period in periods)
    by_start = {int(period["from"]): period for period in periods}
    step = int(periods[0]["to"]) - int(periods[0]["from"]) + 1
    bars: list[dict[str, Any] | None] = []
    for start in range(min(by_start), max(by_start) + 1, step):
        if period := by_start.get(start):
            height = max(round(100 * period["count"] / highest), 4)
            url = changed_url(request, **{"from": period["from"], "to": period["to"]})
            period = period | {"url": url, "height": height, "top": 100 - height}
        bars.append(period)
    return {
        "bars": bars if len(periods) > 1 else [],
        "first": periods[0],
        "last": periods[-1],
        "kept": kept_fields(request, "from", "to"),
    }


def kept_fields(request: HttpRequest, *replaced: str) -> list[tuple[str, str]]:
    """The hidden fields of a form that changes only some of the page's parameters."""
    return [
        (name, value)
        for name, values in request.GET.lists()
        for value in values
        if name not in (*replaced, "offset") and (value or name == "q")
    ]


def present_filters(request: HttpRequest, access: Access) -> list[dict[str, Any]]:
    """Each has the address of the search without it. The parameters must be valid."""
    given = request.GET
    chosen = list(dict.fromkeys(filter(None, given.getlist("filter"))))
    chips = [_field_chip(request, text, chosen, access) for text in chosen]
    first, last = given.get("from"), given.get("to")
    if first or last:
        period = _("from %s") % first if not last else _("until %s") % last
        period = "–".join(dict.fromkeys([first, last])) if first and last else period
        chips.append(_chip(request, field_title("date"), period, "from", "to"))
    if level := given.get("level"):
        title = _TECHNICAL["level"] if level.isdigit() else _("Kind")
        chips.append(_chip(request, title, shown_level_name(level), "level"))
    if tag := given.get("tag"):
        chips.append(_chip(request, _TECHNICAL["tag"], tag, "tag"))
    if name := given.get("collection"):
        collection = find_collection(access, name)
        chip = _chip(request, _PLACES["collection"], collection.name, "collection")
        chips.append(chip | {"description": collection.description})
    return chips


def _chip(request: HttpRequest, title: Any, label: str, *names: str) -> dict[str, Any]:
    return {"title": title, "label": label, "url": changed_url(request, **dict.fromkeys(names))}


def _field_chip(
    request: HttpRequest, text: str, chosen: list[str], access: Access
) -> dict[str, Any]:
    name, value = split_filter(text)
    others = [other for other in chosen if other != text]
    label = value if name == "date" else shown_value(name, value)
    chip = _chip(request, field_title(name), label) | {"url": changed_url(request, filter=others)}
    key = concepts_of([value], access).get(value) if name == "subject" else None
    if name != "concept" and not key:
        return chip
    concept = find_concept(str(key or value), access)
    chip |= {"title": field_title("subject"), "concept": concept.pk}
    chip["label"] = value if key else concept.label
    if not key and request.GET.get("narrower") == "true":
        chip["without_narrower_url"] = changed_url(request, narrower=None)
    elif narrower_of(concept, access).exists():
        wider = [*others, f"concept:{concept.pk}"]
        chip["with_narrower_url"] = changed_url(request, filter=wider, narrower="true")
    return chip
