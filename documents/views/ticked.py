"""The parts that a visitor has ticked, as a list to print or download and order them with."""

from typing import Any

from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import render
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import pgettext
from rest_framework import serializers

from core import limits
from core.errors import LimitError
from core.files.tables import csv_lines
from core.http.pages import changed_url
from core.http.parameters import Parameters, key_field
from core.http.responses import Export, file_response
from documents.access import branches
from documents.access.content import Content
from documents.access.fields import field_trails
from documents.access.inherited import inherited_notes
from documents.access.matches import in_order
from documents.access.rules import Access
from documents.fields.names import shown_date, whereabouts
from documents.models import OutlineNode
from documents.rendering.presentation import Presentation
from documents.views.asides import Asides
from documents.views.pages import reading_page


class TickedParameters(Parameters):
    part = serializers.ListField(child=key_field(""), default=list)
    format = serializers.ChoiceField(["html", "csv"], default="html")


@reading_page
def ticked_page(request: HttpRequest, access: Access, pk: int) -> HttpResponseBase:
    document, parameters = access.document(pk), TickedParameters.read(request.GET)
    if len(parameters["part"]) > limits.TICKED_PARTS:
        raise LimitError(_("A list holds at most %d parts.") % limits.TICKED_PARTS)
    content, title = Content(document, access), access.title(document)
    found = access.nodes().filter(document=document, element__in=parameters["part"]).order_by()
    by_element = {node.element: node for node in found}
    nodes = [
        by_element[element]
        for element in in_order(content, parameters["part"])
        if element in by_element
    ]
    rows = _rows(nodes, content, access)
    if parameters["format"] == "csv":
        table = _table(rows, title, request)
        return file_response(Export([table], "text/csv; charset=utf-8", "list.csv"))
    context = {"document": document, "title": title, "rows": rows}
    context["csv_url"] = changed_url(request, format="csv")
    return render(request, "documents/ticked.html", context)


def _rows(nodes: list[OutlineNode], content: Content, access: Access) -> list[dict[str, Any]]:
    trails = branches.ancestors(nodes, access)
    real = {key: [one for one in trail if not one.is_dummy] for key, trail in trails.items()}
    conditions = _conditions({one for trail in real.values() for one in trail}, content, access)
    return [
        {
            "node": node,
            "above": [one.label for one in real[node.pk][:-1] if one.level],
            "date": "; ".join(map(shown_date, fields[0].get("date", []))),
            "identifier": "; ".join(fields[-1].get("identifier", [])),
            "repository": "; ".join(fields[-1].get("repository", [])),
            "container": ", ".join(map(_container, whereabouts(fields))),
            "conditions": [text for one in real[node.pk][::-1] for text in conditions[one.pk]],
        }
        for node, fields in zip(nodes, field_trails(nodes, access), strict=True)
    ]


def _container(text: str) -> str:
    kind, space, number = text.partition(" ")
    return pgettext("caption", capfirst(kind)) + space + number


def _conditions(nodes: set[OutlineNode], content: Content, access: Access) -> dict[int, list[str]]:
    presentation = Presentation(content)
    asides = Asides(content, access, presentation, is_technical=False)
    notes = inherited_notes(content, presentation.profile.inherited or (), list(nodes))

    def words(element: int) -> str:
        part = asides.part(element)
        for title in part.xpath("*[starts-with(@class, 'title')]"):
            title.tail = f": {title.tail or ''}"
        return " ".join("".join(part.itertext()).split())

    return {node.pk: list(map(words, notes.get(node.pk, []))) for node in nodes}


def _table(rows: list[dict[str, Any]], title: str, request: HttpRequest) -> bytes:
    captions = [
        "Collection",
        "Identifier",
        "Part of",
        "Title",
        "Dates",
        "Location",
        "Conditions",
        "Link",
    ]
    table = [[pgettext("caption", caption) for caption in captions]]
    for row in rows:
        cells = [title, row["identifier"], " > ".join(row["above"]), row["node"].label, row["date"]]
        cells += [row["container"], " ".join(row["conditions"])]
        cells.append(request.build_absolute_uri(row["node"].get_absolute_url()))
        table.append(cells)
    return b"".join(csv_lines(table))
