"""What the similarity page shows around an answer."""

from contextlib import suppress
from typing import Any

from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from core import limits
from core.errors import InputError
from core.http.pages import changed_url
from documents.access.rules import Access
from search.similarity.measures import Weights

# Each way to ask: its label, and the parameters that belong to it.
WAYS = {
    "keywords": (_("Keywords"), ("q",)),
    "tag": (_("Tag and value"), ("tag", "value")),
    "xml": (_("Example XML"), ("xml", "file")),
    "like": (_("More like this"), ("like", "element")),
}
SETTINGS = [
    (_("Within a node"), {"tag_weight": _("Tag"), "value_weight": _("Value")}),
    (
        _("Within a document"),
        {
            "ss_weight": _("Root (SS)"),
            "ids_weight": _("Children (IDS)"),
            "lcs_weight": _("Leaves (LCS)"),
        },
    ),
    (_("Nodes match above"), {"threshold": _("Threshold")}),
]


def describe_form(request: HttpRequest, given: dict[str, Any], access: Access) -> dict[str, Any]:
    asked = [way for way, (_label, names) in WAYS.items() if given.keys() & names]
    way = next((way for way in [*asked, given.get("way")] if way in WAYS), "keywords")
    like = _stored_example(given, access) if way == "like" else None
    cleared: dict[str, Any] = dict.fromkeys(
        name for _label, names in WAYS.values() for name in names
    )
    defaults = {
        name: str(getattr(Weights, name.removesuffix("_weight")))
        for _legend, labels in SETTINGS
        for name in labels
    }
    return {
        "given": given,
        "is_asked": bool(asked),
        "way": "keywords" if way == "like" and like is None else way,
        "ways": [
            {"name": name, "label": label, "url": changed_url(request, **cleared, way=name)}
            for name, (label, _names) in WAYS.items()
            if name != "like"
        ],
        "like": like,
        "settings": [
            (
                legend,
                [(name, label, given.get(name, defaults[name])) for name, label in some.items()],
            )
            for legend, some in SETTINGS
        ],
        "has_options": "collection" in given
        or any(given.get(name, default) != default for name, default in defaults.items()),
        "most_elements": limits.EXAMPLE_ELEMENTS,
    }


def _stored_example(given: dict[str, Any], access: Access) -> dict[str, str] | None:
    with suppress(InputError, KeyError, ValueError):
        document = access.document(int(given["like"]))
        url = reverse("reader", args=[document.pk])
        if "element" in given:
            url += "?element={0}#e{0}".format(int(given["element"]))
        return {"title": access.title(document), "url": url}
    return None


def posted_pages(count: int, limit: int, offset: int) -> dict[str, Any]:
    """An example that is too long for a link is posted again, with one of these offsets."""
    return {
        "previous_offset": str(max(offset - limit, 0)) if offset else None,
        "next_offset": str(offset + limit) if offset + limit < count else None,
    }
