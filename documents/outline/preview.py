"""Shows what a profile would make of a document, without storing anything."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from lxml import etree

from core.arrays import Ints
from documents.outline.shape import DUMMY, Shape, shape_tree
from documents.profiles.nodes import mark_nodes
from documents.profiles.profile import Profile
from documents.profiles.recognition import recognises
from documents.storage.marks import NodeMark
from documents.storage.markup import Markup
from documents.storage.skeleton import node_extents
from documents.text.assignment import assign_roles
from documents.text.roles import DEFAULT_TABLE

_SHOWN_NODES = 400
_SHOWN_CHILDREN = 25
_SHOWN_LEVELS = 30
_EXAMPLES = 3


@dataclass
class Level:
    name: str
    nodes: int
    dummies: int
    examples: list[str]


@dataclass
class Branch:
    label: str
    code: str
    is_dummy: bool
    children: list["Branch"] = field(default_factory=list)
    left_out: int = 0


@dataclass
class Preview:
    levels: list[Level]
    top: Branch
    is_recognised: bool

    @property
    def dummy_share(self) -> float:
        dummies = sum(level.dummies for level in self.levels)
        return dummies / (dummies + sum(level.nodes for level in self.levels))


def preview_outline(profile: Profile, xml: str) -> Preview:
    """`xml` may break off between two tags."""
    root = etree.fromstring(xml, etree.XMLParser(recover=True, huge_tree=True))
    markup = Markup.of(root)
    marks = mark_nodes(profile, root, markup)
    is_dummy = np.array([mark.is_dummy for mark in marks])
    shape = shape_tree(node_depths(markup, marks), profile.aligned, is_dummy)
    levels = []
    for level in range(int(shape.level.max()) + 1):
        here = shape.level == level
        real = shape.source[here & (shape.kind != DUMMY)]
        name = profile.level_names[level] if level < len(profile.level_names) else ""
        examples = [marks[index].label for index in real[:_EXAMPLES].tolist()]
        levels.append(Level(name, len(real), int(here.sum()) - len(real), examples))
    return Preview(levels, _top_of(shape, marks), recognises(profile, root))


def node_depths(markup: Markup, marks: Sequence[NodeMark]) -> Ints:
    """Each node's level before alignment."""
    flags = assign_roles(DEFAULT_TABLE, markup, marks)
    return node_extents(flags, markup.parent, markup.end)[2]


def _top_of(shape: Shape, marks: Sequence[NodeMark]) -> Branch:
    """Some nodes of every level, so that the tree can be opened down to its leaves."""
    branches = {0: Branch(marks[0].label, marks[0].code, False)}
    per_level = np.zeros(int(shape.level.max()) + 1, dtype=int)
    columns = zip(shape.parent.tolist(), shape.source.tolist(), shape.level.tolist(), strict=True)
    for index, (parent, source, level) in enumerate(columns):
        if (above := branches.get(parent)) is None:
            continue
        is_full = len(above.children) >= _SHOWN_CHILDREN or per_level[level] >= _SHOWN_NODES
        if is_full or level > _SHOWN_LEVELS:
            above.left_out += 1
            continue
        mark = marks[source] if source >= 0 else NodeMark(0, above.label, is_dummy=True)
        branches[index] = Branch(mark.label, mark.code, mark.is_dummy)
        above.children.append(branches[index])
        per_level[level] += 1
    return branches[0]
