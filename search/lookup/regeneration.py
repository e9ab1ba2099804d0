"""A lookup's answer as regenerated XML, and that XML through the XSLT template of its scope."""

import re
from functools import cache

from django.conf import settings
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _
from lxml import etree

from core.http.responses import Export
from documents.access.content import Content
from documents.access.rules import Access
from documents.models import OutlineNode
from documents.outline.paper_form import level_tag
from search.lookup.service import Lookup, Match

# Characters of documents' own XML that one answer carries; the export route gives any size.
SOURCE_BUDGET = 1_000_000
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def regenerate(lookup: Lookup) -> etree._Element:
    """The nodes in the paper's form, nested where a parent is there too."""
    term = _NOT_XML.sub("", lookup.term)
    root = etree.Element("lookup", term=term, scope=lookup.scope, count=str(lookup.count))
    made: dict[int | None, etree._Element] = {}
    for node in lookup.nodes:
        made[node.pk] = element = _element(node)
        made.get(node.parent_id, root).append(element)
    for record in lookup.records:
        known = {name: str(value) for name, value in record.items() if value is not None}
        etree.SubElement(root, "si", known).text = record["n"]
    for name in lookup.suggestions:
        etree.SubElement(root, "suggestion").text = name
    return root


def _element(node: OutlineNode) -> etree._Element:
    record = {name: str(value) for name, value in node.ei.items()}
    element = etree.Element(level_tag(node.level), record, id=str(node.pk))
    if node.code:
        element.set("code", node.code)
    element.text = node.label
    return element


def to_html(root: etree._Element) -> SafeString:
    words = {
        "term": _("Term"),
        "use": _("USE"),
        "uf": _("UF"),
        "dummy": _("dummy"),
        "read": _("Read"),
    }
    parameters = words | {"lookup": reverse("lookup"), "documents": reverse("documents")}
    result = _stylesheet()(
        root, **{key: etree.XSLT.strparam(text) for key, text in parameters.items()}
    )
    return SafeString(etree.tostring(result, method="html", encoding="unicode"))


@cache
def _stylesheet() -> etree.XSLT:
    source = etree.parse(settings.ASSET_DIR / "templates" / "search" / "lookup.xsl")
    return etree.XSLT(source, access_control=etree.XSLTAccessControl.DENY_ALL)


def export_lookup(lookup: Lookup, format: str, access: Access) -> Export:
    root = regenerate(lookup)
    if format == "html":
        context = {"title": lookup.term, "html": to_html(root)}
        page = render_to_string("search/lookup_export.html", context)
        return Export([page.encode()], "text/html; charset=utf-8", "lookup.html")
    if lookup.scope in ("node", "subtree", "document"):
        _add_sources(root, lookup, access)
    xml = etree.tostring(root, encoding="UTF-8", xml_declaration=True)
    return Export([xml, b"\n"], "application/xml; charset=utf-8", "lookup.xml")


def _add_sources(root: etree._Element, lookup: Lookup, access: Access) -> None:
    """Outside a classification a node is more than its label, so its own XML comes too."""
    room = SOURCE_BUDGET
    whole = lookup.scope == "document"
    matches: dict[int, Match] = {
        (match.document.pk if whole else match.node.pk): match for match in lookup.matches
    }
    for match in matches.values():
        if match.document.profile["name"] == "dodi":
            continue
        content, texts = Content(match.document, access), []
        for text in content.span_xml(
            content.span(None) if whole else content.node_span(match.node)
        ):
            texts.append(text)
            if (room := room - len(text)) < 0:
                root.set("sources", "cut")
                return
        source = etree.SubElement(root, "source", dtid=str(match.document.pk))
        if not whole:
            source.set("node", str(match.node.pk))
        parser = etree.XMLParser(huge_tree=True, collect_ids=False)
        source.append(etree.fromstring("".join(texts), parser))
