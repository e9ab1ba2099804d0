"""A field's values from A to Z: of the whole site, or among the hits of a search."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from core.http.pages import api_twin, changed_url
from core.http.parameters import with_page_links
from documents.access.rules import Access
from documents.fields.names import PARTICULARS, field_title, in_shown_order
from documents.views.pages import reading_page
from search.keywords.parameters import ValueParameters
from search.keywords.values import list_values
from search.views.keyword_facets import kept_fields, present_filters
from search.views.keywords import page_defaults

_OWN = dict.fromkeys(["field", "contains", "letter", "order", "limit"])


@reading_page
def browse_page(request: HttpRequest, access: Access) -> HttpResponse:
    defaults = page_defaults(request) | ({} if request.GET.get("field") else {"field": "subject"})
    given = request.GET.copy()
    given.update(defaults)
    parameters = ValueParameters.read(given)
    answer = list_values(parameters, access)
    fields = in_shown_order([name for name in answer["fields"] if name not in PARTICULARS])
    if "field" in defaults and fields and "subject" not in fields:
        parameters["field"] = defaults["field"] = fields[0]
        answer = list_values(parameters, access)
    name, search = parameters["field"], reverse("search")
    for value in answer["results"]:
        narrowed = [*parameters["filter"], f"{name}:{value['value']}"]
        value["url"] = changed_url(request, search, **_OWN, filter=narrowed)
    search_url = changed_url(request, search, **_OWN)
    context = {
        "answer": with_page_links(answer, request, parameters["limit"], parameters["offset"]),
        "given": parameters,
        "title": field_title(name),
        "fields": [
            (field_title(one), changed_url(request, field=one, letter=None, contains=None), one)
            for one in fields
        ],
        "letters": [(one, changed_url(request, letter=one)) for one in answer["letters"]],
        "all_letters_url": changed_url(request, letter=None),
        "by_name_url": changed_url(request, order=None),
        "by_count_url": changed_url(request, order="count"),
        "kept": kept_fields(request, "contains", "letter"),
        "filters": present_filters(request, access),
        "search_url": search_url != search and search_url,
        "api_url": api_twin(request, "api:facets", **defaults),
    }
    return render(request, "search/browse.html", context)
