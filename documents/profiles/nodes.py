"""Applies a profile to a document, or to a window of one, in a single pass."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from fnmatch import fnmatchcase
from functools import lru_cache

from django.utils.translation import gettext as _
from lxml import etree

from core.errors import InputError
from documents.profiles.expressions import compile_xpath, split_tag
from documents.profiles.labels import Wording
from documents.profiles.profile import Profile, Rule
from documents.storage.marks import NodeMark

LOWEST_RANK = 7
# Stated numbers are stored as 32-bit integers, with room left for nodes added later.
_LONGEST_NUMBER = 9


class _CompiledRule:
    def __init__(self, rule: Rule, namespace: str, name: str) -> None:
        self.name = name
        self.fits = rule.condition and compile_xpath(f"boolean({rule.condition})", namespace)
        self.rank = rule.rank and compile_xpath(f"number({rule.rank})", namespace)
        self.label = Wording(rule.label, namespace)
        self.code = Wording(rule.code, namespace) if rule.code else None


# Each node's ordinal and rule. The root may have no rule.
_Nodes = dict[etree._Element, tuple[int, _CompiledRule | None]]


class _RulesByTag(dict[str, list[_CompiledRule]]):
    def __init__(self, profile: Profile) -> None:
        self._rules = profile.rules

    def __missing__(self, tag: str) -> list[_CompiledRule]:
        namespace, name = split_tag(tag)
        self[tag] = rules = [
            _CompiledRule(rule, namespace, name)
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


def mark_nodes(profile: Profile, root: etree._Element) -> list[NodeMark]:
    """The outline nodes in document order. The first is the root, labelled with the title."""
    with blaming(profile):
        nodes = _find_nodes(profile, root)
        ranks = _ranks(nodes)
        fenced = {*nodes, *_owned_siblings(ranks)} if ranks else nodes
        marks = []
        for element, (ordinal, rule) in nodes.items():
            mark = NodeMark(ordinal, "", rank=ranks.get(element, 0))
            if element is root:
                mark.label = Wording(profile.title, split_tag(root.tag)[0]).fill(root, fenced)
            elif rule:
                mark.label = rule.label.fill(element, fenced) or rule.name
            if rule and rule.code:
                mark.code = rule.code.fill(element, fenced)
            if profile.reads_records:
                mark.is_dummy = element is not root and element.get("dummy_id") == "1"
                mark.nid, mark.etid = _number(element.get("nid")), _number(element.get("etid"))
            marks.append(mark)
    return marks


def _find_nodes(profile: Profile, root: etree._Element) -> _Nodes:
    rules = _rules_by_tag(profile)
    nodes: _Nodes = {root: (0, None)}
    for ordinal, element in enumerate(root.iter(etree.Element)):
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
