"""A document stores its profile's level names. The shipped ones are translated when shown."""

from django.utils.translation import pgettext_lazy

_SHIPPED = {
    "act": pgettext_lazy("level name", "act"),
    "appendix": pgettext_lazy("level name", "appendix"),
    "article": pgettext_lazy("level name", "article"),
    "attachment": pgettext_lazy("level name", "attachment"),
    "bible": pgettext_lazy("level name", "bible"),
    "book": pgettext_lazy("level name", "book"),
    "catalogue": pgettext_lazy("level name", "catalogue"),
    "chapter": pgettext_lazy("level name", "chapter"),
    "clause": pgettext_lazy("level name", "clause"),
    "collection": pgettext_lazy("level name", "collection"),
    "division": pgettext_lazy("level name", "division"),
    "file": pgettext_lazy("level name", "file"),
    "fonds": pgettext_lazy("level name", "fonds"),
    "item": pgettext_lazy("level name", "item"),
    "law": pgettext_lazy("level name", "law"),
    "page": pgettext_lazy("level name", "page"),
    "paragraph": pgettext_lazy("level name", "paragraph"),
    "part": pgettext_lazy("level name", "part"),
    "play": pgettext_lazy("level name", "play"),
    "record": pgettext_lazy("level name", "record"),
    "recordgrp": pgettext_lazy("level name", "record group"),
    "scene": pgettext_lazy("level name", "scene"),
    "section": pgettext_lazy("level name", "section"),
    "series": pgettext_lazy("level name", "series"),
    "set": pgettext_lazy("level name", "set"),
    "standard": pgettext_lazy("level name", "standard"),
    "subchapter": pgettext_lazy("level name", "subchapter"),
    "subclause": pgettext_lazy("level name", "subclause"),
    "subgrp": pgettext_lazy("level name", "subgroup"),
    "subparagraph": pgettext_lazy("level name", "subparagraph"),
    "subpart": pgettext_lazy("level name", "subpart"),
    "subsection": pgettext_lazy("level name", "subsection"),
    "subseries": pgettext_lazy("level name", "subseries"),
    "subtitle": pgettext_lazy("level name", "subtitle"),
    "term": pgettext_lazy("level name", "term"),
    "testament": pgettext_lazy("level name", "testament"),
    "text": pgettext_lazy("level name", "text"),
    "title": pgettext_lazy("level name", "title"),
}


def shown_level_name(name: str) -> str:
    return str(_SHIPPED.get(name, name))
