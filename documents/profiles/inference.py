"""Infers a profile for unknown XML from its repeated and its headed elements.

The kinds of element are walked from the root down. Near the root, anything repeated that has parts
is a record. Below a node the bar is higher, or each author of each record would be a node too.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from itertools import islice

from django.utils.text import slugify
from lxml import etree

from documents.profiles.expressions import split_tag
from documents.profiles.guesses import NAMES, PATTERNS
from documents.profiles.headings import (
    Field,
    Heading,
    Strength,
    family,
    find_heading,
    has_text,
    name_step,
)
from documents.profiles.profile import Profile, Rule

_SURVEYED = 60_000
_SAMPLES = 40
_TERM_LENGTH = 100
_PROSE = NAMES["prose"] | NAMES["headings"]


@dataclass
class _Kind:
    """The elements of one name, or of one numbered family of names."""

    name: str
    is_repeated: bool = False
    samples: list[etree._Element] = field(default_factory=list)
    parents: set[str] = field(default_factory=set)
    children: Counter[str] = field(default_factory=Counter)


@dataclass
class _Node:
    heading: Heading
    parents: set[str]


def infer_profile(root: etree._Element) -> Profile:
    name = split_tag(root.tag)[1]
    survey = _Survey(root)
    return Profile(
        name=f"inferred-{slugify(name, allow_unicode=True)}"[:60],
        recognise=f"self::{name}",
        title=(survey.title.pattern,) if survey.title else (),
        rules=survey.rules(),
        aligned=survey.is_term_tree(),
    )


class _Survey:
    def __init__(self, root: etree._Element) -> None:
        self.root = root
        self.top = family(root.tag)
        self.kinds = _count_kinds(root)
        self.nodes: dict[str, _Node] = {}
        self._seen: set[tuple[str, bool]] = set()
        self._explore(self.top, None)
        self.title = self._title()
        self._drop_stray_fields()

    def _explore(self, parent: str, owner: str | None) -> None:
        """Looks for nodes among the children of `parent`, which lies in the node `owner`."""
        if (parent, owner is None) in self._seen:
            return
        self._seen.add((parent, owner is None))
        for key in self.kinds[parent].children:
            kind = self.kinds[key]
            if key in self.nodes:
                self.nodes[key].parents.add(parent)
            elif self._holds_no_nodes(kind, owner):
                continue
            elif (heading := find_heading(kind.samples)) and self._is_node(key, heading, owner):
                self.nodes[key] = _Node(heading, {parent})
                self._explore(key, key)
            elif not any(map(has_text, kind.samples)):
                self._explore(key, owner)

    def _holds_no_nodes(self, kind: _Kind, owner: str | None) -> bool:
        if owner and kind.name == self.nodes[owner].heading.label.names[0]:
            return True
        is_front_matter = PATTERNS["front_matter"].match(kind.name) and not kind.is_repeated
        return kind.name in _PROSE or bool(is_front_matter)

    def _drop_stray_fields(self) -> None:
        """What merely repeats is no node beside headed parts, or under a document's title."""
        strengths = {key: node.heading.label.strength for key, node in self.nodes.items()}
        is_headed = Strength.TITLE in strengths.values()
        is_titled = self.title is not None and self.title.strength == Strength.TITLE
        for key, strength in strengths.items():
            kind = self.kinds[key]
            is_text = any(map(has_text, kind.samples))
            is_stray = is_headed or (is_titled and is_text)
            if strength == Strength.FIELD and is_stray and key not in kind.children:
                del self.nodes[key]

    def _is_node(self, key: str, heading: Heading, owner: str | None) -> bool:
        kind, label = self.kinds[key], heading.label
        is_named = label.strength >= Strength.DESCRIPTION
        is_text = any(map(has_text, kind.samples))
        is_nested = key in kind.children
        if is_nested and (is_named or kind.is_repeated or label.steps == ("text()[1]",)):
            return is_named or owner is None or self._is_bare(owner)
        if PATTERNS["division"].fullmatch(kind.name) and is_named:
            return True
        if kind.name == "body" and not kind.is_repeated:
            return False
        if kind.name in NAMES["extras"] and (owner or len(self.kinds[self.top].children) > 1):
            return False
        if owner is None:
            if is_text:
                return kind.is_repeated and self._is_only_child(key)
            is_headed = is_named and len(label.steps) == 1 and self.top in kind.parents
            return kind.is_repeated or (is_headed and bool(kind.children))
        if label.strength == Strength.TITLE and len(label.steps) == 1 and not is_text:
            return kind.is_repeated
        is_term = is_named or (not kind.children and self._is_only_child(key))
        is_group = any(self.kinds[child].is_repeated for child in kind.children)
        is_narrower = (kind.is_repeated or is_group) and not PATTERNS["not_narrower"].search(
            kind.name
        )
        return is_term and is_narrower and self._is_bare(owner) and _is_short(heading)

    def _is_only_child(self, key: str) -> bool:
        """Whether its parents hold nothing else that repeats."""
        siblings = {k for parent in self.kinds[key].parents for k in self.kinds[parent].children}
        is_in_text = any((sample.tail or "").strip() for sample in self.kinds[key].samples)
        return not is_in_text and not any(
            self.kinds[k].is_repeated and k not in self.nodes for k in siblings - {key}
        )

    def _is_bare(self, key: str) -> bool:
        """Whether the node is a name and little else, as a class in a classification is."""
        heading = self.nodes[key].heading
        naming = {part.names[0] for part in (heading.label, heading.code) if part}
        others = [k for k in self.kinds[key].children if self.kinds[k].name not in naming]
        fields = [k for k in others if not self.kinds[k].is_repeated]
        return heading.label.strength < Strength.TITLE and len(fields) <= 1

    def _title(self) -> Field | None:
        if self.top in self.nodes:
            return self.nodes[self.top].heading.label
        if (heading := find_heading([self.root], self.nodes)) is None:
            return None
        label = heading.label
        is_title = label.strength == Strength.TITLE or label.steps == ("text()[1]",)
        is_name = label.strength == Strength.NAME and len(label.steps) == 1
        return label if is_title or is_name else None

    def rules(self) -> tuple[Rule, ...]:
        rules = [self._rule(key, node) for key, node in self.nodes.items()]
        labels = {node.heading.label.pattern for node in self.nodes.values()}
        if self.nodes.keys() == self.kinds[self.top].children.keys() and labels == {"{title}"}:
            # A long list of records may hold other sorts beyond the part that was surveyed.
            rules.append(Rule(("*",), "title and not(../parent::*)", ("{title}",)))
        if not rules and any(kind.name in ("h1", "h2", "h3") for kind in self.kinds.values()):
            rules.append(Rule(("h[1-6]",), label=("{.}",), rank="substring(local-name(), 2)"))
        return tuple(rules)

    def _rule(self, key: str, node: _Node) -> Rule:
        kind, heading = self.kinds[key], node.heading
        namespace, name = split_tag(kind.samples[0].tag)
        condition = ""
        if kind.parents - node.parents:
            tags = sorted({s.tag for parent in node.parents for s in self.kinds[parent].samples})
            condition = " or ".join(f"parent::{name_step(tag, namespace)}" for tag in tags)
        code = (heading.code.pattern,) if heading.code else ()
        return Rule(
            (name.rstrip("0123456789") + "[0-9]*" if key.endswith("#") else name,),
            condition,
            (heading.label.pattern, *code, "{.}"),
            code,
        )

    def is_term_tree(self) -> bool:
        """Nodes within nodes, which hold short names and hardly any running text."""
        nested = [key for key, node in self.nodes.items() if self._lies_in_node(node)]
        if not nested or not all(_is_short(node.heading) for node in self.nodes.values()):
            return False
        if any(kind.name in NAMES["prose"] for kind in self.kinds.values()):
            return False
        is_titled = all(self.nodes[key].heading.label.strength == Strength.TITLE for key in nested)
        if is_titled and not any(key in self.kinds[key].children for key in nested):
            return False
        samples = [sample for key in nested for sample in self.kinds[key].samples]
        own_text = sum(
            len(text.strip())
            for sample in samples
            for child in islice(sample.iterchildren(etree.Element), _SAMPLES)
            if family(child.tag) not in self.nodes and not self._holds_nodes(child)
            for text in islice(child.itertext(), _SAMPLES)
        )
        return own_text < 2 * _TERM_LENGTH * len(samples)

    def _lies_in_node(self, node: _Node) -> bool:
        above = node.parents.union(*(self.kinds[parent].parents for parent in node.parents))
        return not above.isdisjoint(self.nodes)

    def _holds_nodes(self, element: etree._Element) -> bool:
        kind = self.kinds.get(family(element.tag))
        return kind is not None and not self.nodes.keys().isdisjoint(kind.children)


def _is_short(heading: Heading) -> bool:
    return sum(map(len, heading.label.values)) < _TERM_LENGTH * len(heading.label.values)


def _count_kinds(root: etree._Element) -> dict[str, _Kind]:
    members: dict[str, list[etree._Element]] = defaultdict(list)
    for element in islice(root.iter(etree.Element), _SURVEYED):
        members[element.tag].append(element)
    keys = {tag: family(tag) for tag in members}
    kinds: dict[str, _Kind] = {}
    for tag, elements in members.items():
        kinds.setdefault(keys[tag], _Kind(split_tag(keys[tag])[1].lower()))
        kind = kinds[keys[tag]]
        kind.samples += elements[:: max(1, len(elements) // _SAMPLES)]
        parents = [element.getparent() for element in elements if element is not root]
        kind.is_repeated |= len(set(parents)) < len(parents)
        for parent_tag, count in Counter(parent.tag for parent in parents).items():
            kind.parents.add(keys[parent_tag])
            above = kinds.setdefault(
                keys[parent_tag], _Kind(split_tag(keys[parent_tag])[1].lower())
            )
            above.children[keys[tag]] += count
    return kinds
