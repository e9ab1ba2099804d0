"""What the search page offers under "A hit is"."""

from typing import Any

from django.utils.translation import gettext as _

from documents.access.rules import Access
from documents.profiles.level_names import shown_level_name

LEVELS = range(1, 7)
SHOWN_TAGS = 8


def unit_choices(
    chosen: str, answer: dict[str, Any] | None, access: Access
) -> list[tuple[str, str]]:
    """Tags and level names come from the hits, so they suit what is being searched."""
    facets = answer["facets"] if answer else {"document": [], "tag": []}
    documents = access.documents().filter(pk__in=[one["value"] for one in facets["document"]])
    named = [profile["level_names"] for profile in documents.values_list("profile", flat=True)]
    choices = {
        "fragment": _("Fragment"),
        "smallest": _("Smallest element"),
        "document": _("Whole document"),
    }
    for level in LEVELS:
        names = sorted({shown_level_name(names[level]) for names in named if level < len(names)})
        choices[f"level:{level}"] = " · ".join([_("Level %d") % level, *filter(None, names)])
    for tag in facets["tag"][:SHOWN_TAGS]:
        choices[f"tag:{tag['value']}"] = f"<{tag['value']}>"
    if chosen:
        choices.setdefault(chosen, f"<{chosen[4:]}>" if chosen.startswith("tag:") else chosen)
    return list(choices.items())
