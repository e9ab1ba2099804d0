"""What a profile says about one element."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(slots=True)
class NodeMark:
    ordinal: int  # The element's place in `root.iter(etree.Element)`.
    label: str
    code: str = ""
    # 1 to 7 for a heading among flat siblings: it owns those that follow it, up to the next
    # heading of the same or a smaller rank. 0 for a node that holds its children.
    rank: int = 0
    kind: str = ""  # As the source gives it.
    anchor: str = ""  # The source's id for it, or for the nearest element above it that has one.
    is_abridged: bool = False  # Its label or code leaves out restricted words.
    heading: Sequence[int] = ()  # The ordinals of the elements that the label was read from.
    # The rest comes only from a source that states its own EI records.
    is_dummy: bool = False
    nid: int | None = None
    etid: int | None = None
