import sys
from collections.abc import Callable, Iterator
from typing import Any

from django.core.management.base import CommandParser

from core.commands.base import DodiCommand, add_document_argument, add_json_option
from core.commands.options import add_options, read_options
from core.errors import InputError
from core.http.parameters import Parameters, with_page_links
from documents import editing
from documents.access.names import find_document
from documents.access.rules import Access
from documents.editing.elements import ELEMENT_OPERATIONS
from documents.editing.history import describe_edits, list_history
from documents.editing.parameters import (
    AddTermParameters,
    EditParameters,
    HistoryParameters,
    MoveTermParameters,
    RenameTermParameters,
    WideningParameters,
)
from documents.models import Document, Edit

# These take an id before their parameters.
_BY_ID: dict[str, tuple[Callable[..., Edit], type[Parameters]]] = {
    "rename_term": (editing.rename_term, RenameTermParameters),
    "move_term": (editing.move_term, MoveTermParameters),
    "remove_term": (editing.remove_term, Parameters),
    "undo": (editing.undo_edit, Parameters),
}


class Command(DodiCommand):
    help = "Edits an element or a term, undoes an edit, or lists a document's history."

    def add_arguments(self, parser: CommandParser) -> None:
        operations = [*ELEMENT_OPERATIONS, "add_term", *_BY_ID, "history"]
        add_document_argument(parser)
        parser.add_argument(
            "operation", metavar="OPERATION", choices=operations, help=", ".join(operations)
        )
        parser.add_argument(
            "id",
            metavar="ID",
            nargs="?",
            type=int,
            help="The element, the term's outline node, or the edit to undo.",
        )
        parser.add_argument("--xml", help="One element; - reads it from standard input.")
        parser.add_argument("--text", help="For replace: the corrected text. The markup stays.")
        parser.add_argument("--if-match", metavar="VERSION", help="Refuse at any other version.")
        add_options(parser, AddTermParameters, skip=())
        add_options(parser, HistoryParameters, skip=())
        add_options(parser, WideningParameters, skip=())
        add_json_option(parser)

    def handle(self, **options: Any) -> None:
        document = find_document(Access.everything(), options["name"], options["collection"])
        if options["operation"] == "history":
            page = read_options(HistoryParameters, options)
            answer = with_page_links(list_history(document, **page), None, **page)
            edits = answer["results"]
        else:
            edits = describe_edits(document, [_edit(document, options)])
            answer = edits[0]
        if options["json"]:
            self.print_json(answer)
            return
        for edit in edits:
            self.stdout.write(
                "Edit {id}, version {version}, {time:%Y-%m-%d %H:%M} by {who}:"
                " {operation}, element {element}, {summary}".format(
                    **edit, who=edit["author"] or "the command line"
                )
            )
            for line in _differences(edit):
                self.stdout.write(f"  {line}")


def _differences(edit: dict[str, Any]) -> Iterator[str]:
    for one in edit["differences"]:
        texts = dict.fromkeys(f"“{text}”" for text in (one["before"], one["after"]) if text)
        yield f"{one['change']} <{one['tag']}> {' → '.join(texts)}"
    if unlisted := sum((edit["changes"] or {}).values()) - len(edit["differences"]):
        yield f"and {unlisted} more"


def _edit(document: Document, options: dict[str, Any]) -> Edit:
    operation = options["operation"]
    conditions = read_options(WideningParameters, options) | {"if_match": options["if_match"]}
    if operation == "add_term":
        return editing.add_term(document, **read_options(AddTermParameters, options), **conditions)
    if options["id"] is None:
        raise InputError(f"{operation} needs an ID.")
    if operation in _BY_ID:
        make, parameters = _BY_ID[operation]
        return make(document, options["id"], **read_options(parameters, options), **conditions)
    xml = options["xml"]
    if xml == "-":
        xml = sys.stdin.buffer.read().decode("utf-8-sig", "surrogateescape")
    given = read_options(EditParameters, options | {"element": options["id"], "xml": xml})
    return editing.edit_document(document, **given, **conditions)
