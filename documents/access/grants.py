"""Turns stored grants into rules."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from django.db.models import Q, QuerySet

from documents.access.mask import PUBLIC, WHOLE, Rule, Rules, Subtree, within_depth
from documents.models import Collection, Grant, OutlineNode


def rule_of(grant: Grant, shows_restricted: bool) -> Rule:
    """Without the grant's subtrees."""
    kinds = frozenset(filter(None, [grant.level_name]))
    return Rule(grant.max_level, None, kinds, not shows_restricted)


def kept_to(rule: Rule, tops: QuerySet[OutlineNode]) -> Rules:
    """Empty if the rule hides all of the tops."""
    shown = tops.filter(within_depth(rule), element__isnull=False).order_by()
    places = shown.values_list("document", "element", "lft", "rght")
    subtrees = frozenset(map(Subtree._make, places))
    return frozenset([replace(rule, subtrees=subtrees)] if subtrees else [])


def rules_of(grants: Iterable[Grant], showing: Iterable[int]) -> dict[int, Rules]:
    """By collection. `showing` has the collections that show their restricted parts."""
    found: dict[int, set[Rule]] = defaultdict(set)
    alike: dict[tuple[int, Rule], list[int]] = defaultdict(list)
    for grant in grants:
        rule = rule_of(grant, grant.collection_id in showing)
        if grant.subtrees_only:
            alike[grant.collection_id, rule].append(grant.pk)
        else:
            found[grant.collection_id].add(rule)
    for (collection, rule), keys in alike.items():
        tops = OutlineNode.objects.filter(grants__in=keys, document__collection=collection)
        found[collection] |= kept_to(rule, tops)
    return {key: simplified(frozenset(rules)) for key, rules in found.items() if rules}


def public_rules(shows_restricted: bool) -> Rules:
    return WHOLE if shows_restricted else PUBLIC


def simplified(rules: Rules) -> Rules:
    return next((wide for wide in (WHOLE, PUBLIC) if rules >= wide), rules)


def limited_readers(collection: Collection) -> dict[int | None, Rules]:
    """The rules of every visitor (None), and of the members of each group that has a grant."""
    if collection.is_public:
        return {None: public_rules(collection.shows_restricted)}
    showing = [collection.pk] if collection.shows_restricted else []
    groups = {None, *collection.grants.values_list("group", flat=True)}
    held = {one: collection.grants.filter(Q(group=None) | Q(group=one)) for one in groups}
    return {
        group: rules_of(grants, showing).get(collection.pk, frozenset())
        for group, grants in held.items()
    }
