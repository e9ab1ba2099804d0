"""A profile takes the facts that it leaves unsaid from the shipped profile of its kind of XML.

So a profile that was saved or inferred before a fact existed gains it, and keeps its outline.
"""

from dataclasses import fields, replace
from fnmatch import fnmatchcase
from itertools import product

from lxml import etree

from documents.profiles.profile import Profile, Rule, shipped_profiles
from documents.profiles.recognition import recognises


def with_shipped_facts(profile: Profile, root: etree._Element) -> Profile:
    kin = next((one for one in shipped_profiles() if recognises(one, root)), None)
    if kin is None or kin == profile:
        return profile
    rules = tuple(_with_kind(rule, kin) for rule in profile.rules)
    return replace(profile, rules=rules, **{name: getattr(kin, name) for name in _unsaid(profile)})


def _with_kind(rule: Rule, kin: Profile) -> Rule:
    """From the shipped rule for the same elements; of several, the one that is most like it."""
    alike = [
        one
        for one in kin.rules
        for theirs, own in product(one.elements, rule.elements)
        if theirs == own or fnmatchcase(own, theirs) or fnmatchcase(theirs, own)
    ]
    if rule.kind is not None or not alike:
        return rule
    best = max(
        alike, key=lambda one: (one.condition == rule.condition, bool(one.rank) == bool(rule.rank))
    )
    return replace(rule, kind=best.kind)


def agrees_with(profile: Profile, completed: Profile) -> bool:
    """Whether the two are equal in all that the first says."""
    if len(profile.rules) != len(completed.rules):
        return False
    pairs = zip(profile.rules, completed.rules, strict=True)
    rules = tuple(
        replace(theirs, kind=None) if own.kind is None else theirs for own, theirs in pairs
    )
    return profile == replace(completed, rules=rules, **dict.fromkeys(_unsaid(profile)))  # type: ignore[arg-type]


def _unsaid(profile: Profile) -> list[str]:
    return [field.name for field in fields(profile) if getattr(profile, field.name) is None]
