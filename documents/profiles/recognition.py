"""Finds the profile for a document."""

from collections.abc import Sequence

from lxml import etree

from documents.profiles.expressions import compile_xpath, split_tag
from documents.profiles.inference import infer_profile
from documents.profiles.nodes import blaming
from documents.profiles.profile import Profile


def choose_profile(root: etree._Element, profiles: Sequence[Profile]) -> Profile:
    """The first profile that recognises the document, or else one inferred from it."""
    found = next((profile for profile in profiles if recognises(profile, root)), None)
    return found or infer_profile(root)


def recognises(profile: Profile, root: etree._Element) -> bool:
    if not profile.recognise:
        return False
    with blaming(profile):
        return compile_xpath(f"boolean({profile.recognise})", split_tag(root.tag)[0])(root)
