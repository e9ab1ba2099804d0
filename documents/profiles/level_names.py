"""A document stores its profile's level names. The shipped ones are translated when shown."""

from django.utils.translation import pgettext_lazy

_SHIPPED = {
    "act": pgettext_lazy("level name", "act"),
    "article": pgettext_lazy("level name", "article"),
    "book": pgettext_lazy("level name", "book"),
    "chapter": pgettext_lazy("level name", "chapter"),
    "collection": pgettext_lazy("level name", "collection"),
    "file": pgettext_lazy("level name", "file"),
    "fonds": pgettext_lazy("level name", "fonds"),
    "item": pgettext_lazy("level name", "item"),
    "part": pgettext_lazy("level name", "part"),
    "play": pgettext_lazy("level name", "play"),
    "recordgrp": pgettext_lazy("level name", "record group"),
    "scene": pgettext_lazy("level name", "scene"),
    "section": pgettext_lazy("level name", "section"),
    "series": pgettext_lazy("level name", "series"),
    "subgrp": pgettext_lazy("level name", "subgroup"),
    "subsection": pgettext_lazy("level name", "subsection"),
    "subseries": pgettext_lazy("level name", "subseries"),
    "text": pgettext_lazy("level name", "text"),
}


def shown_level_name(name: str) -> str:
    return str(_SHIPPED.get(name, name))
