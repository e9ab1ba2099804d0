"""Fields and their values in a reader's words."""

from collections.abc import Sequence

from django.conf.locale import LANG_INFO
from django.utils.dates import MONTHS
from django.utils.text import capfirst
from django.utils.translation import gettext, pgettext, pgettext_lazy

from documents.fields.dates import Period, periods_of
from documents.fields.values import Fields

USUAL_FIELDS = "creator", "date", "subject", "place", "type", "language", "identifier", "container"
_TITLES = {
    "creator": pgettext_lazy("field", "Creator"),
    "date": pgettext_lazy("field", "Date"),
    "subject": pgettext_lazy("field", "Subject"),
    "place": pgettext_lazy("field", "Place"),
    "type": pgettext_lazy("field", "Type"),
    "language": pgettext_lazy("field", "Language"),
    "identifier": pgettext_lazy("field", "Identifier"),
    "container": pgettext_lazy("field", "Container"),
    "journal": pgettext_lazy("field", "Journal"),
    "publisher": pgettext_lazy("field", "Publisher"),
    "repository": pgettext_lazy("field", "Repository"),
    "volume": pgettext_lazy("field", "Volume"),
    "issue": pgettext_lazy("field", "Issue"),
    "pages": pgettext_lazy("field", "Pages"),
}
# Those that editions are often in, and that Django has no name for.
_LANGUAGES = {
    "la": pgettext_lazy("language", "Latin"),
    "grc": pgettext_lazy("language", "Ancient Greek"),
    "zh": pgettext_lazy("language", "Chinese"),
}
# They tell one thing from another, and do not gather things: nobody narrows a search by them.
PARTICULARS = frozenset(["identifier", "container", "volume", "issue", "pages"])


def field_title(name: str) -> str:
    return str(_TITLES.get(name) or capfirst(name.replace("_", " ")))


def in_shown_order(names: Sequence[str] | Fields) -> list[str]:
    return [name for name in _TITLES if name in names] + sorted(set(names) - _TITLES.keys())


def shown_value(name: str, text: str) -> str:
    if name == "language":
        known = LANG_INFO.get(text, {}).get("name")
        return gettext(known) if known else str(_LANGUAGES.get(text, text))
    if name in ("subject", "place"):
        return text.replace("--", " – ")
    return shown_date(text) if name == "date" else text


def shown_date(date: str) -> str:
    shown = "–".join(dict.fromkeys(map(_shown_point, periods_of(date))))
    return gettext("about %s") % shown if date.endswith("~") else shown


def _shown_point(point: Period) -> str:
    parts = {"year": shown_year(point.year), "month": MONTHS.get(point.month), "day": point.day}
    if point.day:
        return pgettext("date", "%(day)d %(month)s %(year)s") % parts
    return pgettext("date", "%(month)s %(year)s") % parts if point.month else shown_year(point.year)


def shown_year(year: int) -> str:
    return str(year) if year >= 0 else gettext("%d BC") % -year


def shown_period(first_year: int, years: int) -> str:
    if years == 10 and first_year > 0:
        return pgettext("decade", "%(year)ss") % {"year": first_year}
    return "–".join(
        dict.fromkeys([shown_year(first_year or 1), shown_year(first_year + years - 1)])
    )


def whereabouts(trail: Sequence[Fields]) -> list[str]:
    """The containers to ask for: of each kind, the nearest that is named, the outermost first."""
    found: list[str] = []
    for own in trail:
        if not (named := own.get("container")):
            continue
        kinds = {text.split()[0].casefold() for text in found}
        if any(text.split()[0].casefold() in kinds for text in named[:1]):
            break
        found[:0] = [text for text in named if text.split()[0].casefold() not in kinds]
    return found
