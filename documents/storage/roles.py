"""What an element is to the text around it, and how its flags say so."""

from enum import IntEnum

import numpy as np

from core.arrays import Ints, Mask

ROLE_SHIFT = 10
# The index of a weight in `WEIGHTS`, or of the attribute that holds the element's text.
DETAIL_SHIFT = 14
DETAILS = 16
WEIGHTS = (1.0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.75, 1.25, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 7.5, 10.0)


class Role(IntEnum):
    """A profile gives roles by name. The flags hold the role that the element has where it is."""

    UNKNOWN = 0  # In flags, a plain block.
    BLOCK = 1
    PARAGRAPH = 2
    LINE = 3
    APART = 4  # An aside, a mark or an optional part that stands between blocks.
    INLINE = 5
    STYLE = 6
    WORD = 7
    BREAK = 8
    JOIN = 9
    ASIDE = 10
    MARK = 11
    OPTIONAL = 12
    CHOICE = 13
    ATTRIBUTE = 14
    JOINED_ATTRIBUTE = 15  # Its text ends the word before it.


class RoleSet:
    def __init__(self, *roles: Role) -> None:
        self._is_member = np.isin(np.arange(len(Role)), roles)

    def __call__(self, roles: Ints) -> Mask:
        return self._is_member.take(roles)

    def __contains__(self, role: int) -> bool:
        return bool(self._is_member[role])


# These stay in the text around them, even if they are flagged as blocks to be hits of their own.
in_flow = RoleSet(*(role for role in Role if Role.INLINE <= role <= Role.OPTIONAL))


def roles_of(flags: Ints) -> Ints:
    return flags >> ROLE_SHIFT & len(Role) - 1


def details_of(flags: Ints) -> Ints:
    return flags >> DETAIL_SHIFT & DETAILS - 1


def weight_steps(flags: Ints) -> Ints:
    """For each element, the index of its own weight in `WEIGHTS`."""
    return (details_of(flags) * (roles_of(flags) < Role.ATTRIBUTE)).astype(np.uint8)
