"""Notes of the nodes above a part that hold for it too, such as conditions of access."""

from collections.abc import Sequence

import numpy as np

from documents.access.content import VISIBLE, Content
from documents.models import OutlineNode


def inherited_notes(
    content: Content, names: Sequence[str], nodes: Sequence[OutlineNode]
) -> dict[int, list[int]]:
    """By each node's key, its own elements of these names that the reader may see."""
    if not names or not nodes:
        return {}
    skeleton = content.skeleton
    is_note = np.array([name in names for name in skeleton.names])[skeleton.name]
    notes = np.flatnonzero(is_note & ~is_note[skeleton.parent])
    nearest = skeleton.nearest_nodes(notes)
    notes, nearest = notes[nearest >= 0], nearest[nearest >= 0]
    owners = skeleton.ids[skeleton.nodes[nearest]]
    found = {node.pk: skeleton.ids[notes[owners == node.element]].tolist() for node in nodes}
    return {
        key: [element for element in elements if content.state(element) == VISIBLE]
        for key, elements in found.items()
    }
