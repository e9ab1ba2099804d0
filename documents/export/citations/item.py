"""What is cited, as an item of the Citation Style Language. Every format is written from it."""

import re
from collections.abc import Callable
from typing import Any

from documents.access.anchors import anchor_of, permalink
from documents.access.content import VISIBLE, Content
from documents.access.fields import field_trails
from documents.access.rules import Access
from documents.fields.dates import periods_of
from documents.fields.names import whereabouts
from documents.fields.values import Fields
from documents.models import Document, OutlineNode
from documents.rendering.readings import Reading
from documents.storage.flags import NODE
from documents.storage.markup import read_tag, unescape

Item = dict[str, Any]
_DOI = re.compile(r"\b10\.\d{4,9}/\S+")
_ISBN = re.compile(r"(?:97[89]-?)?(?:\d-?){9}[\dX]\b")
# The variable of the Citation Style Language for each of these fields.
_VARIABLES = {
    "volume": "volume",
    "issue": "issue",
    "pages": "page",
    "publisher": "publisher",
    "repository": "archive",
    "language": "language",
}


def describe_item(
    document: Document,
    access: Access,
    element: int | None,
    absolute: Callable[[str], str],
    reading: Reading,
) -> Item:
    content = Content(document, access)
    nodes, number = _place(content, access, element)
    trail = field_trails(nodes[:1], access)[0] if nodes else []
    # A folder or a record is cited by itself; any other part as a place in its document.
    entries = [
        at
        for at, node in enumerate(nodes)
        if not node.level or document.is_aligned or trail[at].keys() - {"language"}
    ]
    entry = entries[0] if entries else len(nodes)
    is_part = entry < len(nodes) and nodes[entry].level > 0
    fields: Fields = {name: texts for own in reversed(trail) for name, texts in own.items()}
    identifiers = " ".join(fields.get("identifier", []))
    item = {
        "id": f"dodi-{document.pk}" + (f"-{element}" if element else ""),
        "type": "article-journal" if "journal" in fields else document.profile.get("cite_as"),
        "title": nodes[entry].label if is_part else access.title(document),
        "author": list(map(_name, fields.get("creator", []))),
        "issued": _issued(fields["date"]) if "date" in fields else None,
        "container-title": fields.get("journal", [None])[0],
        **{name: fields[field][0] for field, name in _VARIABLES.items() if field in fields},
        "archive_location": ", ".join(whereabouts(trail)),
        "section": ", ".join([*(node.label for node in reversed(nodes[:entry])), *number]),
        "DOI": (found := _DOI.search(identifiers)) and found[0],
        "ISBN": (found := _ISBN.match(identifiers)) and found[0],
        "URL": absolute(reading.added_to(_address(content, element))),
    }
    is_in_record_file = (
        trail and not trail[-1].keys() - {"language", "type"} and "creator" in fields
    )
    if is_part and not item["container-title"] and (document.is_aligned or not is_in_record_file):
        item["container-title"] = access.title(document)
    if item["type"] == "manuscript":
        item["call-number"] = next(
            (own["identifier"][0] for own in trail[::-1] if "identifier" in own), ""
        )
    item["type"] = item["type"] or "document"
    return {name: value for name, value in item.items() if value}


def _place(
    content: Content, access: Access, element: int | None
) -> tuple[list[OutlineNode], list[str]]:
    """The visible nodes around an element, the nearest first; and its own number, as a line's."""
    start = content.span(element).start
    around = start.stored.partition.open_at(start.offset + 1)
    own = around[-1]
    number = dict(read_tag(own.start_tag).attributes).get("n", "")
    is_numbered = number and not own.flags & NODE and content.state(own.id) == VISIBLE
    visible = access.nodes().filter(document=content.document)
    node = visible.filter(element__in=[one.id for one in around]).order_by("-level").first()
    nodes = []
    while node:
        nodes.append(node)
        node = visible.filter(pk=node.real_parent_id).first() if node.real_parent_id else None
    return nodes, [unescape(number)] if is_numbered else []


def _address(content: Content, element: int | None) -> str:
    document = content.document
    anchor = anchor_of(content, element) if element else ""
    return permalink(document.collection.name, document.name, anchor)


def _name(creator: str) -> dict[str, str]:
    """`Surname, Given` is a person, less any years; anything else stays whole."""
    family, _comma, given = re.sub(r",? \(?\d{3,4}\??-\d*\??\)?$", "", creator).partition(", ")
    is_person = given and not re.search(r"[,(]|^(?:Inc|Ltd)\b", given) and len(family.split()) < 4
    return {"family": family, "given": given} if is_person else {"literal": creator}


def _issued(dates: list[str]) -> dict[str, Any]:
    periods = sorted(period[:3] for date in dates for period in periods_of(date))
    ends = dict.fromkeys([periods[0], periods[-1]])
    issued = {"date-parts": [[part for part in period if part] for period in ends]}
    return issued | ({"circa": True} if dates[0].endswith("~") else {})
