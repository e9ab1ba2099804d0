"""A profile takes the facts that it leaves unsaid from the shipped profile of its kind of XML.

So a profile that was saved or inferred before a fact existed gains it, and keeps its outline.
"""

from dataclasses import fields, replace

from lxml import etree

from documents.profiles.profile import Profile, shipped_profiles
from documents.profiles.recognition import recognises


def with_shipped_facts(profile: Profile, root: etree._Element) -> Profile:
    unsaid = _unsaid(profile)
    shipped = (one for one in shipped_profiles() if recognises(one, root))
    if unsaid and (kin := next(shipped, None)):
        return replace(profile, **{name: getattr(kin, name) for name in unsaid})
    return profile


def agrees_with(profile: Profile, completed: Profile) -> bool:
    """Whether the two are equal in all that the first says."""
    return profile == replace(completed, **dict.fromkeys(_unsaid(profile)))  # type: ignore[arg-type]


def _unsaid(profile: Profile) -> list[str]:
    return [field.name for field in fields(profile) if getattr(profile, field.name) is None]
