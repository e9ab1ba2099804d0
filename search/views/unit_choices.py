"""What the search page offers under "A hit is"."""

from typing import Any

from django.db.models import Min, QuerySet
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from documents.access.rules import Access
from documents.models import OutlineNode
from documents.profiles.level_names import shown_level_name

LEVELS = range(1, 7)
SHOWN_TAGS = SHOWN_KINDS = 8


def unit_choices(
    chosen: str, answer: dict[str, Any] | None, access: Access
) -> list[tuple[str, str]]:
    """Tags and level names come from the hits, so they suit what is being searched."""
    facets = answer["facets"] if answer else {"document": [], "tag": []}
    documents = access.documents().filter(pk__in=[one["value"] for one in facets["document"]])
    profiles = {one.pk: one.profile for one in documents.only("applied_profile")}
    named = [profile["level_names"] for profile in profiles.values()]
    choices = {
        "fragment": _("Fragment"),
        "smallest": _("Smallest element"),
        "document": _("Whole document"),
    }
    # Where the files give the kinds, a kind is not simply a level's number.
    stating = [key for key, profile in profiles.items() if profile.get("kinds")]
    kinds = access.nodes().filter(tree_id__in=stating, level__gt=0).exclude(kind="")
    for kind in _by_rank(kinds):
        choices[f"level:{kind}"] = capfirst(shown_level_name(kind))
    for level in LEVELS:
        names = sorted({shown_level_name(names[level]) for names in named if level < len(names)})
        choices[f"level:{level}"] = " · ".join([_("Level %d") % level, *filter(None, names)])
    for tag in facets["tag"][:SHOWN_TAGS]:
        choices[f"tag:{tag['value']}"] = f"<{tag['value']}>"
    if chosen:
        choices.setdefault(chosen, f"<{chosen[4:]}>" if chosen.startswith("tag:") else chosen)
    return list(choices.items())


def _by_rank(nodes: QuerySet[OutlineNode]) -> list[str]:
    ranked = nodes.order_by().values("kind").annotate(rank=Min("kind_rank"))
    return [row["kind"] for row in ranked.order_by("rank", "kind")[:SHOWN_KINDS]]
