"""Finds the profile for a document."""

from collections.abc import Sequence

from lxml import etree

from documents.profiles.expressions import compile_xpath, split_tag
from documents.profiles.inferring import infer_profile
from documents.profiles.marking import blaming
from documents.profiles.profile import Profile


def choose_profile(root: etree._Element, profiles: Sequence[Profile]) -> Profile:
    """The first profile that recognises the document, or else one inferred from it."""
    namespace, _name = split_tag(root.tag)
    for profile in profiles:
        with blaming(profile):
            if profile.recognise and compile_xpath(f"boolean({profile.recognise})", namespace)(
                root
            ):
                return profile
    return infer_profile(root)
