"""A document, or one subtree, as XML, in the paper's form, as HTML or as plain text."""

from collections.abc import Iterator
from pathlib import PurePosixPath
from typing import Any

from django.db.models import QuerySet
from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from rest_framework import serializers

from core.errors import InputError
from core.http.parameters import Parameters, key_field
from core.http.responses import Export
from documents.access.content import DECLARATION, Content, Span
from documents.access.rules import Access
from documents.models import Document, NodeKind, OutlineNode
from documents.outline.paper_form import ENCODINGS, PaperNode, write_paper_form
from documents.profiles.profile import Profile
from documents.rendering.excerpts import excerpts
from documents.rendering.render import render, to_html
from documents.storage.flags import BLOCK
from documents.storage.markup import ASIDE, CLOSE, EMPTY, MARKUP, OPEN, read_tag, unescape
from documents.storage.roles import SEPARATORS

# Characters of XML that go through XSLT at once.
RENDERED_AT_ONCE = 4_000_000


class ExportParameters(Parameters):
    element = key_field("Only this element, by id.")
    node = key_field("Only this outline node, by id.")
    format = serializers.ChoiceField(
        ["xml", "dodi", "html", "text"],
        default="xml",
        help_text="xml, dodi (the outline with its dummies and EI records), html or text.",
    )
    max_level = serializers.IntegerField(
        required=False, min_value=0, max_value=999, help_text="Leave out deeper levels."
    )
    stylesheet = serializers.CharField(required=False, help_text="For html: its name.")
    encoding = serializers.ChoiceField(
        ENCODINGS, default="utf-8", help_text="For dodi: utf-8 or euc-kr."
    )


def export_document(document: Document, access: Access, parameters: dict[str, Any]) -> Export:
    """Takes what `ExportParameters.read` returned. Read the chunks inside the same snapshot."""
    if "element" in parameters and "node" in parameters:
        raise InputError(_("Give an element or a node, not both."))
    max_level, element = parameters.get("max_level"), parameters.get("element")
    content = Content(document, access, max_level)
    node = access.node(parameters["node"], document) if "node" in parameters else None
    span = content.node_span(node) if node else content.span(element)
    name = PurePosixPath(document.name).stem + (f"-{element}" if element else "")
    match parameters["format"]:
        case "dodi":
            nodes = _outline(document, access, node, element)
            nodes = nodes if max_level is None else nodes.filter(level__lte=max_level)
            encoding = parameters["encoding"]
            chunks = write_paper_form(_paper_nodes(nodes), encoding)
            return Export(chunks, f"application/xml; charset={encoding}", f"{name}.dodi.xml")
        case "html":
            texts = _html(content, access, span, parameters.get("stylesheet"))
            return Export(map(str.encode, texts), "text/html; charset=utf-8", f"{name}.html")
        case "text":
            texts = _text(content, span)
            return Export(map(str.encode, texts), "text/plain; charset=utf-8", f"{name}.txt")
    texts = _subtree(content, span) if node or element else content.document_xml()
    return Export(map(str.encode, texts), "application/xml; charset=utf-8", f"{name}.xml")


def _subtree(content: Content, span: Span) -> Iterator[str]:
    yield DECLARATION
    yield from content.span_xml(span)
    yield "\n"


def _outline(
    document: Document, access: Access, node: OutlineNode | None, element: int | None
) -> QuerySet[OutlineNode]:
    nodes = access.nodes().filter(tree_id=document.pk).order_by("lft")
    if element is not None:
        node = nodes.filter(document=document, element=element).first()
        if node is None:
            raise InputError(_("That element is no outline node, so it has no DODI form."))
    return nodes.filter(lft__range=(node.lft, node.rght)) if node else nodes


def _paper_nodes(nodes: QuerySet[OutlineNode]) -> Iterator[PaperNode]:
    fields = ("label", "code", "document", "nid", "level", "etid", "dummy_id")
    top = nodes.first()
    # Separately granted subtrees have no root that may be shown, but XML needs one.
    if top and nodes.filter(lft__gt=top.rght).exists():
        yield PaperNode("", "", top.document_id, 0, 0, 0, NodeKind.DUMMY)
    yield from map(PaperNode._make, nodes.values_list(*fields))


def _html(content: Content, access: Access, span: Span, stylesheet: str | None) -> Iterator[str]:
    profile = Profile.from_json(content.document.profile)
    page = render_to_string("documents/export.html", {"title": access.title(content.document)})
    head, _end, tail = page.rpartition("</main>")
    for excerpt in excerpts(content, access, span, RENDERED_AT_ONCE):
        # Rendered first, so that a bad stylesheet leaves nothing half written.
        yield head + to_html(render(excerpt.root, profile, stylesheet))
        head = ""
    yield "</main>" + tail


def _text(content: Content, span: Span) -> Iterator[str]:
    """A line for each passage."""
    line: list[str] = []
    are_blocks: list[bool] = []
    for stretch in content.stretches(span):
        flags = iter(stretch.flags.tolist())
        lines = []
        for at, part in enumerate(MARKUP.split(stretch.xml)):
            if at % 2 == 0:
                line.append(unescape(part))
            elif (tag := read_tag(part)).kind != ASIDE:
                is_block = are_blocks.pop() if tag.kind == CLOSE else bool(next(flags) & BLOCK)
                are_blocks += [is_block] if tag.kind == OPEN else []
                if is_block:
                    lines.append(" ".join("".join(line).split()))
                    line = []
                elif tag.kind == EMPTY and tag.name in SEPARATORS:
                    line.append(" ")
        yield "".join(f"{text}\n" for text in lines if text)
    if rest := " ".join("".join(line).split()):
        yield rest + "\n"
