"""Applies a profile to a document, or to a window of one, in a single pass."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from fnmatch import fnmatchcase
from functools import lru_cache
from itertools import compress
from operator import indexOf

import numpy as np
from django.utils.translation import gettext as _
from lxml import etree

from core.errors import InputError
from documents.profiles.anchors import NearestAnchors
from documents.profiles.expressions import compile_xpath, split_tag
from documents.profiles.kinds import KindWording, kind_ranks
from documents.profiles.labels import Nodes, Wording
from documents.profiles.profile import Profile, Rule
from documents.profiles.restrictions import restricted_elements
from documents.storage.marks import NodeMark
from documents.storage.markup import Markup
from documents.text.roles import RoleTable, role_table

LOWEST_RANK = 7
# Stated numbers are stored as 32-bit integers, with room left for nodes added later.
_LONGEST_NUMBER = 9


class _CompiledRule:
    def __init__(
        self, rule: Rule, namespace: str, name: str, kinds: Iterable[str], roles: RoleTable
    ) -> None:
        self.name = name
        self.fits = rule.condition and compile_xpath(f"boolean({rule.condition})", namespace)
        self.rank = rule.rank and compile_xpath(f"number({rule.rank})", namespace)
        self.label = Wording(rule.label, namespace, roles)
        self.code = Wording(rule.code, namespace, roles) if rule.code else None
        self.kind = KindWording(rule.kind, namespace, kinds) if rule.kind else None


# Each node's ordinal and rule. The root may have no rule.
_Nodes = dict[etree._Element, tuple[int, _CompiledRule | None]]


class _RulesByTag(dict[str, list[_CompiledRule]]):
    def __init__(self, profile: Profile) -> None:
        self._rules, self.roles = profile.rules, role_table(profile.roles)
        self.kinds = kind_ranks(profile.kinds, profile.level_names)

    def __missing__(self, tag: str) -> list[_CompiledRule]:
        namespace, name = split_tag(tag)
        self[tag] = rules = [
            _CompiledRule(rule, namespace, name, self.kinds, self.roles)
            for rule in self._rules
            if any(fnmatchcase(name, pattern) for pattern in rule.elements)
        ]
        return rules


_rules_by_tag = lru_cache(maxsize=64)(_RulesByTag)


@contextmanager
def blaming(profile: Profile) -> Iterator[None]:
    """Some mistakes in an XPath show only on a document that reaches them."""
    try:
        yield
    except etree.XPathError as error:
        cause = _("An XPath of the profile “%(name)s” failed: %(error)s.")
        raise InputError(cause % {"name": profile.name, "error": error}) from None


def mark_nodes(
    profile: Profile, root: etree._Element, markup: Markup | None = None
) -> list[NodeMark]:
    """The outline nodes in document order. The first is the root, labelled with the title.

    `markup` is the root's, from a caller that has it.
    """
    with blaming(profile):
        nodes = _find_nodes(profile, root, markup or Markup.of(root))
        ranks = _ranks(nodes)
        fenced = {*nodes, *_owned_siblings(ranks)} if ranks else nodes
        restricted = restricted_elements(profile.restricted, root) if profile.restricted else set()
        public = {*fenced, *restricted} if restricted else fenced
        anchors = NearestAnchors(profile.anchor_names)
        marks = []
        for element, (ordinal, rule) in nodes.items():
            mark = NodeMark(ordinal, "", rank=ranks.get(element, 0), anchor=anchors[element])
            is_root = element is root
            read: list[etree._Element] = []
            wording = _wording(profile, element, rule, is_root, fenced, read)
            if restricted and element not in restricted:
                whole, wording = wording, _wording(profile, element, rule, is_root, public, read)
                mark.is_abridged = wording[:2] != whole[:2]
            mark.label, mark.code, mark.kind = wording
            mark.heading = [ordinal + _place(source, element) for source in read]
            if profile.reads_records:
                mark.is_dummy = element is not root and element.get("dummy_id") == "1"
                mark.nid, mark.etid = _number(element.get("nid")), _number(element.get("etid"))
            marks.append(mark)
    return marks


def _wording(
    profile: Profile,
    element: etree._Element,
    rule: _CompiledRule | None,
    is_root: bool,
    fenced: Nodes,
    read: list[etree._Element],
) -> tuple[str, str, str]:
    """A node's label, code and kind, read from outside the fenced elements."""
    label = kind = ""
    if is_root:
        namespace = split_tag(element.tag)[0]
        label = Wording(profile.title, namespace, role_table(profile.roles)).fill(
            element, fenced, read
        )
        known = _rules_by_tag(profile).kinds
        kind = KindWording(profile.root_kind or (), namespace, known).fill(element, fenced)
    elif rule:
        label = rule.label.fill(element, fenced, read) or rule.name
    if rule and rule.kind and not kind:
        kind = rule.kind.fill(element, fenced)
    label = label.rstrip(profile.trim) or label
    return label, rule.code.fill(element, fenced) if rule and rule.code else "", kind


def _place(inner: etree._Element, outer: etree._Element) -> int:
    return indexOf(outer.iter(etree.Element), inner)


def _find_nodes(profile: Profile, root: etree._Element, markup: Markup) -> _Nodes:
    rules = _rules_by_tag(profile)
    nodes: _Nodes = {root: (0, None)}
    is_named = np.array([name != "" and bool(rules[name]) for name in markup.names])
    # lxml makes an object only for the elements that it is asked for.
    tags = [f"{{*}}{name}" for name in compress(markup.names, is_named)]
    ordinals = is_named[markup.name].nonzero()[0].tolist()
    for ordinal, element in zip(ordinals, root.iter(*tags) if tags else (), strict=True):
        for rule in rules[element.tag]:
            if not rule.fits or rule.fits(element):
                nodes[element] = (ordinal, rule)
                break
    return nodes


def _ranks(nodes: _Nodes) -> dict[etree._Element, int]:
    return {
        element: int(min(rank, LOWEST_RANK))
        for element, (ordinal, rule) in nodes.items()
        if ordinal and rule and rule.rank and (rank := rule.rank(element)) >= 1
    }


def _owned_siblings(headings: Iterable[etree._Element]) -> set[etree._Element]:
    """What follows a ranked heading lies in that node, although not in its element."""
    owned: set[etree._Element] = set()
    for heading in headings:
        if heading not in owned:
            owned.update(heading.itersiblings())
    return owned


def _number(text: str | None) -> int | None:
    digits = (text or "").strip()
    return int(digits) if digits.isdecimal() and len(digits) <= _LONGEST_NUMBER else None
