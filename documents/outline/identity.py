"""Which stored nodes the nodes of a new draft continue, so that links and numbers survive."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple

from rapidfuzz import fuzz

from core.arrays import tree_from_depths
from documents.outline.draft import Draft

# How alike two labels must be for one to pass as the other's correction, out of 100.
CORRECTION_SIMILARITY = 75
MOST_COMPARISONS = 10_000


class OldNode(NamedTuple):
    key: int
    real_parent: int | None
    element: int
    label: str
    code: str
    nid: int


Matches = dict[int, OldNode]  # By index in the draft.


def match_by_element(draft: Draft, old: Sequence[OldNode]) -> Matches:
    by_element = {node.element: node for node in old}
    found = map(by_element.get, draft.element.tolist())
    return {at: node for at, node in enumerate(found) if node and not draft.is_dummy[at]}


def match_by_name(draft: Draft, old: Sequence[OldNode]) -> Matches:
    """For a file imported again, whose element ids say nothing. `old` is in document order."""
    return _NameMatcher(draft, old).run()


class _NameMatcher:
    def __init__(self, draft: Draft, old: Sequence[OldNode]) -> None:
        self.draft, self.old = draft, old
        self.matches: Matches = {}
        self.taken: set[int] = set()
        self.pending: deque[int] = deque()
        self.old_children: dict[int | None, list[OldNode]] = defaultdict(list)
        for node in old:
            self.old_children[node.real_parent].append(node)
        self.new_children: dict[int, list[int]] = defaultdict(list)
        parents = tree_from_depths(draft.depth).parent.tolist()
        for index, parent in enumerate(parents):
            if parent >= 0 and draft.is_dummy[parent]:
                parent = parents[index] = parents[parent]
            if not draft.is_dummy[index]:
                self.new_children[parent].append(index)

    def run(self) -> Matches:
        self._pair(0, self.old_children[None][0])
        self._descend()
        self._pair_moved()
        self._descend()
        return self.matches

    def _pair(self, index: int, node: OldNode) -> None:
        self.matches[index] = node
        self.taken.add(node.key)
        self.pending.append(index)

    def _unpaired(self, new: list[int], old: Sequence[OldNode]) -> tuple[list[int], list[OldNode]]:
        return (
            [index for index in new if index not in self.matches],
            [node for node in old if node.key not in self.taken],
        )

    def _descend(self) -> None:
        while self.pending:
            parent = self.pending.popleft()
            new = self.new_children.get(parent)
            old = self.old_children.get(self.matches[parent].key)
            if new and old:
                self._pair_equal(new, old, lambda label, code: (label, code))
                self._pair_equal(new, old, lambda label, code: label)
                self._pair_equal(new, old, lambda label, code: code)
                self._pair_corrected(*self._unpaired(new, old))

    def _pair_equal(
        self, new: list[int], old: Sequence[OldNode], identity: Callable[[str, str], Hashable]
    ) -> None:
        new, old = self._unpaired(new, old)
        waiting: dict[Hashable, deque[OldNode]] = defaultdict(deque)
        for node in old:
            waiting[identity(node.label, node.code)].append(node)
        for index in new:
            name = identity(self.draft.labels[index], self.draft.codes[index])
            if name and waiting.get(name):
                self._pair(index, waiting[name].popleft())

    def _pair_corrected(self, new: list[int], old: list[OldNode]) -> None:
        if len(new) * len(old) > MOST_COMPARISONS:
            return
        scored = [
            (fuzz.ratio(self.draft.labels[index], node.label), index, node)
            for index in new
            for node in old
            # "Series 1" and "Series 2" are alike, but neither corrects the other.
            if _digits(self.draft.labels[index]) == _digits(node.label)
        ]
        for score, index, node in sorted(scored, key=lambda entry: -entry[0]):
            is_free = index not in self.matches and node.key not in self.taken
            if score >= CORRECTION_SIMILARITY and is_free:
                self._pair(index, node)

    def _pair_moved(self) -> None:
        """Pairs nodes that changed parent, where a label leaves no doubt."""
        real = [index for children in self.new_children.values() for index in children]
        new, old = self._unpaired(real, self.old)
        named: dict[str, tuple[list[int], list[OldNode]]] = defaultdict(lambda: ([], []))
        for index in new:
            named[self.draft.labels[index]][0].append(index)
        for node in old:
            named[node.label][1].append(node)
        for indexes, nodes in named.values():
            if len(indexes) == len(nodes) == 1:
                self._pair(indexes[0], nodes[0])


def _digits(label: str) -> list[str]:
    return [character for character in label if character.isdigit()]
