"""A document, or one subtree, in any of the formats."""

from pathlib import PurePosixPath
from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers

from core.errors import InputError
from core.http.parameters import Parameters, key_field
from core.http.responses import Export
from documents.access.anchors import element_of_anchor
from documents.access.content import Content
from documents.access.levels import LevelField, check_limit, kinds_in_order
from documents.access.rules import Access
from documents.export.formats import FORMATS
from documents.export.selection import Selection
from documents.models import Document
from documents.outline.paper_form import ENCODINGS


class ExportParameters(Parameters):
    element = key_field("Only this element, by id.")
    node = key_field("Only this outline node, by id.")
    anchor = serializers.CharField(required=False, help_text="Only the part with this source id.")
    format = serializers.ChoiceField(
        list(FORMATS),
        default="xml",
        help_text=f"{', '.join(FORMATS)}. dodi is the outline with its dummies and EI records.",
    )
    max_level = LevelField("Leave out deeper levels.")
    stylesheet = serializers.CharField(required=False, help_text="For html: its name.")
    encoding = serializers.ChoiceField(
        ENCODINGS, default="utf-8", help_text="For dodi: utf-8 or euc-kr."
    )


def export_document(document: Document, access: Access, parameters: dict[str, Any]) -> Export:
    """Takes what `ExportParameters.read` returned. Read the chunks inside the same snapshot."""
    if "element" in parameters and "node" in parameters:
        raise InputError(_("Give an element or a node, not both."))
    if "anchor" in parameters and {"element", "node"} & parameters.keys():
        raise InputError(_("Give an anchor without an element or a node."))
    max_level, element = parameters.get("max_level"), parameters.get("element")
    check_limit(max_level, kinds_in_order(document.kind_ranks))
    content = Content(document, access, max_level)
    if "anchor" in parameters:
        element = element_of_anchor(content, parameters["anchor"])
        node = access.nodes().filter(document=document, element=element).first()
    else:
        node = access.node(parameters["node"], document) if "node" in parameters else None
    span = content.node_span(node) if node else content.span(element)
    name = PurePosixPath(document.name).stem + (f"-{element}" if element else "")
    chosen = FORMATS[parameters["format"]]
    parts = chosen.write(Selection(content, access, span, node, element, parameters))
    chunks = (part.encode() if isinstance(part, str) else part for part in parts)
    return Export(chunks, chosen.media_type.format_map(parameters), name + chosen.suffix)
