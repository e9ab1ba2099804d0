"""All the flags of a window's elements, for an import and for an edit alike."""

from collections.abc import Sequence

from core.arrays import Ints
from documents.profiles.anchors import anchored_flags
from documents.profiles.profile import Profile
from documents.profiles.restrictions import restricted_flags
from documents.storage.flags import HEADING
from documents.storage.marks import NodeMark
from documents.storage.markup import Markup
from documents.text.assignment import assign_roles
from documents.text.roles import role_table


def element_flags(
    profile: Profile, markup: Markup, marks: Sequence[NodeMark], mixed: Ints | None = None
) -> Ints:
    """The markup starts with the start tags of all its ancestors, attributes included.

    `mixed` names elements whose own text may lie outside the window.
    """
    flags = assign_roles(role_table(profile.roles), markup, marks, mixed)
    flags |= anchored_flags(profile.anchor_names, markup)
    flags[[ordinal for mark in marks for ordinal in mark.heading]] |= HEADING
    if profile.restricted:
        flags |= restricted_flags(profile.restricted, markup)
    return flags
