"""A document stores its profile's level names. The shipped ones are translated when shown."""

from django.utils.translation import pgettext_lazy

_SHIPPED = {
    "act": pgettext_lazy("level name", "act"),
    "article": pgettext_lazy("level name", "article"),
    "collection": pgettext_lazy("level name", "collection"),
    "play": pgettext_lazy("level name", "play"),
    "scene": pgettext_lazy("level name", "scene"),
    "section": pgettext_lazy("level name", "section"),
    "subsection": pgettext_lazy("level name", "subsection"),
}


def shown_level_name(name: str) -> str:
    return str(_SHIPPED.get(name, name))
