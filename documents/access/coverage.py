"""What a collection's readers get, counted by kind, for the keeper who is setting its grants."""

from dataclasses import dataclass, replace
from functools import reduce
from operator import or_
from typing import NamedTuple

from django.db.models import Count, Min, Q, QuerySet, Sum
from django.utils.translation import gettext as _

from documents.access.levels import check_limit, ordered_kinds
from documents.access.mask import WHOLE, Rule, Rules, within_depth
from documents.access.rules import Access, nodes_within
from documents.models import Collection, OutlineNode
from documents.profiles.catalogue import available_profiles
from documents.profiles.kinds import kind_ranks


class KindCount(NamedTuple):
    name: str  # Empty for nodes without a kind.
    shown: int
    hidden: int


@dataclass
class Coverage:
    kinds: list[KindCount]
    restricted: int  # Parts that stay hidden because their files say so.
    warnings: list[str]


def check_grant_level(collection: Collection, level: int | str | None) -> None:
    """An empty collection may yet get documents of any profile."""
    if collection.pk and collection.documents.exists():
        check_limit(level, ordered_kinds(collection.documents.all()))
        return
    orders = (kind_ranks(one.kinds, one.level_names) for one in available_profiles())
    check_limit(level, dict.fromkeys(name for order in orders for name in order))


def coverage(collection: Collection, rules: Rules, keeper: Access) -> Coverage:
    """It counts only what the keeper may see."""
    nodes = keeper.nodes().filter(document__collection=collection, element__isnull=False)
    shown = reduce(or_, map(nodes_within, rules), Q(pk=0)) if rules != WHOLE else Q(pk__gt=0)
    marked = keeper.whole_documents().filter(collection=collection)
    restricted = marked.aggregate(parts=Sum("restricted_count"))["parts"] or 0
    return Coverage(
        _count(nodes, shown),
        restricted if all(rule.hides_restricted for rule in rules) else 0,
        sorted({warning for rule in rules for warning in _warnings(nodes, rule)}),
    )


def _count(nodes: QuerySet[OutlineNode], shown: Q) -> list[KindCount]:
    counted = (
        nodes.order_by()
        .values("level_name")
        .annotate(every=Count("pk"), shown=Count("pk", filter=shown), rank=Min("kind_rank"))
    )
    return [
        KindCount(row["level_name"], row["shown"], row["every"] - row["shown"])
        for row in counted.order_by("rank", "level_name")
    ]


def _warnings(nodes: QuerySet[OutlineNode], rule: Rule) -> list[str]:
    nodes = nodes.filter(nodes_within(replace(rule, max_level=None, down_to=frozenset())))
    warnings = []
    if rule.max_level is not None:
        cause = _(
            "Level %(level)d cuts across “%(name)s”: it shows %(shown)s and hides %(hidden)s."
            " To hide all of a kind, grant by name."
        )
        warnings += [
            cause
            % {
                "level": rule.max_level,
                "name": name,
                "shown": f"{shown:,}",
                "hidden": f"{hidden:,}",
            }
            for name, shown, hidden in _count(nodes, Q(level__lte=rule.max_level))
            if name and shown and hidden
        ]
    for name in rule.down_to:
        roots = nodes.filter(level=0)
        if closed := roots.count() - roots.filter(within_depth(rule)).count():
            cause = _("Documents of which “down to %(name)s” shows nothing: %(count)d.")
            warnings.append(cause % {"name": name, "count": closed})
    return warnings
