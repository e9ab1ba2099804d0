"""What runs in the sandbox: lxml, on the XML of a few documents."""

from typing import Any, NamedTuple

import numpy as np
from django.utils.translation import gettext as _
from lxml import etree

from core.arrays import EMPTY, Ints
from core.errors import InputError
from core.processes.resolver import NothingOutside
from search.xpath.namespaces import XML

LONGEST_SHOWN = 10_000


class Program(NamedTuple):
    xpath: str
    namespaces: dict[str, str]
    uses_ids: bool


class Job(NamedTuple):
    """One document. Elements are numbered from its root."""

    xml: bytes
    variables: dict[str, Ints]
    inside: range | None  # Only results in these elements count.


class Item(NamedTuple):
    """What a result is, besides the element that it is or lies in."""

    type: str = "element"
    value: str | float | bool | None = None
    name: str | None = None


class Outcome(NamedTuple):
    """A document's results. Only the first may be listed."""

    size: int
    elements: Ints = EMPTY
    items: dict[int, Item] = {}  # By place among the results, for those that are not elements.


def evaluate(program: Program, jobs: list[Job], most: int) -> list[Outcome]:
    """Lists the first `most` results of all the jobs together, and counts the rest."""
    # A repeated ID is an error to the parser, but no reason to refuse a query.
    parser = etree.XMLParser(
        huge_tree=True,
        resolve_entities=False,
        collect_ids=program.uses_ids,
        recover=program.uses_ids,
    )
    parser.resolvers.add(NothingOutside())
    outcomes = []
    try:
        xpath = etree.XPath(program.xpath, namespaces=program.namespaces, regexp=False)
        for job in jobs:
            outcomes.append(_outcome(xpath, etree.fromstring(job.xml, parser), job, most))
            most -= len(outcomes[-1].elements)
    except etree.XPathError as error:
        raise InputError(_("The XPath could not be evaluated: %s.") % error) from None
    return outcomes


def _outcome(xpath: etree.XPath, root: etree._Element, job: Job, most: int) -> Outcome:
    elements = list(root.iter(etree.Element)) if job.variables else []
    found = xpath(
        root, **{name: [elements[at] for at in some] for name, some in job.variables.items()}
    )
    if not isinstance(found, list):
        item = Item("string", shown(found)) if isinstance(found, str) else Item("number", found)
        return Outcome(1, np.zeros(1, dtype=np.int32), {0: item})
    if not found or (most <= 0 and job.inside is None):
        return Outcome(len(found))
    numbers = {element: number for number, element in enumerate(root.iter(etree.Element))}
    if job.inside is not None:
        found = [node for node in found if numbers.get(_holder(node), 0) in job.inside]
    listed = found[: max(most, 0)]
    holders = np.array([numbers.get(_holder(node), 0) for node in listed], dtype=np.int32)
    items = {at: _item(node) for at, node in enumerate(listed) if node not in numbers}
    return Outcome(len(found), holders, items)


def _holder(node: Any) -> etree._Element | None:
    """None outside the root element, and for a namespace, of which lxml does not say."""
    if isinstance(node, tuple):
        return None
    if etree.iselement(node):
        return node if isinstance(node.tag, str) else node.getparent()
    return node.getparent().getparent() if node.is_tail else node.getparent()


def _item(node: Any) -> Item:
    if isinstance(node, tuple):
        return Item("namespace", node[1], node[0] or "")
    if not isinstance(node, str):
        if node.tag is etree.Comment:
            return Item("comment", shown(node.text))
        return Item("processing-instruction", shown(node.text), node.target)
    return _attribute(node) if getattr(node, "is_attribute", False) else Item("text", shown(node))


def _attribute(node: Any) -> Item:
    name = etree.QName(node.attrname)
    bound = {"xml": XML, **node.getparent().nsmap}
    prefix = next((f"{key}:" for key, uri in bound.items() if key and uri == name.namespace), "")
    return Item("attribute", shown(node), prefix + name.localname)


def shown(text: str | None) -> str:
    text = str(text or "")
    return text if len(text) <= LONGEST_SHOWN else text[:LONGEST_SHOWN] + "…"
