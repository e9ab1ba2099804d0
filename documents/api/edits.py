"""The routes that edit a document. All need the change permission and the whole collection."""

from collections.abc import Callable
from functools import partial
from typing import Any

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.database import snapshot
from core.http.parameters import PagedParameters, Parameters, with_page_links
from documents import editing
from documents.access.permissions import writable_document
from documents.access.rules import Access
from documents.editing.history import describe_edits, find_terms, list_history, prune_history
from documents.editing.parameters import (
    AddTermParameters,
    EditListSchema,
    EditParameters,
    EditSchema,
    FindTermParameters,
    FoundTermListSchema,
    HistoryParameters,
    MoveTermParameters,
    PrunedSchema,
    PruneParameters,
    RenameTermParameters,
    WideningParameters,
)
from documents.editing.versions import version_tag
from documents.models import Document, Edit

_IF_MATCH = OpenApiParameter(
    "If-Match", str, OpenApiParameter.HEADER, description="An ETag of the document. Stale: 412."
)


def _schema(operation_id: str, request: type[Parameters] | None) -> Any:
    return extend_schema(
        operation_id=operation_id,
        request=request,
        parameters=[_IF_MATCH, WideningParameters],
        responses={200: EditSchema},
    )


def _edit(
    request: Request, pk: int, make: Callable[..., Edit], body: type[Parameters] | None, *key: int
) -> Response:
    document = writable_document(request.user, pk)
    given = body.read(request.data) if body else {}
    in_body = isinstance(request.data, dict) and "widen_access" in request.data
    given |= WideningParameters.read(request.data if in_body else request.query_params)
    edit = make(
        document, *key, **given, user=request.user, if_match=request.headers.get("If-Match")
    )
    return Response(describe_edits(document, [edit])[0], headers={"ETag": version_tag(document)})


def _list(
    request: Request, pk: int, find: Callable[..., dict[str, Any]], query: type[PagedParameters]
) -> Response:
    with snapshot():
        document = writable_document(request.user, pk)
        given = query.read(request.query_params)
        answer = with_page_links(find(document, **given), request, given["limit"], given["offset"])
    return Response(answer, headers={"ETag": version_tag(document)})


class EditsRoute(APIView):
    @extend_schema(
        operation_id="documents_edits_list",
        parameters=[HistoryParameters],
        responses=EditListSchema,
    )
    def get(self, request: Request, pk: int) -> Response:
        """The document's history, latest first."""
        find = partial(list_history, access=Access.for_user(request.user))
        return _list(request, pk, find, HistoryParameters)

    @extend_schema(
        operation_id="documents_edits_prune", parameters=[PruneParameters], responses=PrunedSchema
    )
    def delete(self, request: Request, pk: int) -> Response:
        """Forgets the entries past an age. It needs the permission to delete documents."""
        writable_document(request.user, pk, "delete_document")
        age = PruneParameters.read(request.query_params)
        return Response({"pruned": prune_history(Document.objects.filter(pk=pk), **age)})

    @_schema("documents_edit", EditParameters)
    def post(self, request: Request, pk: int) -> Response:
        """Inserts, replaces or removes one element."""
        return _edit(request, pk, editing.edit_document, EditParameters)


class UndoRoute(APIView):
    @_schema("documents_undo", None)
    def post(self, request: Request, pk: int, edit: int) -> Response:
        """Undoes an edit. If a later edit stands in the way, the status is 409."""
        return _edit(request, pk, editing.undo_edit, None, edit)


class DocumentTermsRoute(APIView):
    @extend_schema(
        operation_id="documents_terms_list",
        parameters=[FindTermParameters],
        responses=FoundTermListSchema,
    )
    def get(self, request: Request, pk: int) -> Response:
        """Finds terms of a classification, such as the target of a move."""
        return _list(request, pk, find_terms, FindTermParameters)

    @_schema("documents_terms_add", AddTermParameters)
    def post(self, request: Request, pk: int) -> Response:
        """Adds a term to a classification."""
        return _edit(request, pk, editing.add_term, AddTermParameters)


class DocumentTermRoute(APIView):
    @_schema("documents_terms_rename", RenameTermParameters)
    def patch(self, request: Request, pk: int, node: int) -> Response:
        """Changes a term's label, its code or both."""
        return _edit(request, pk, editing.rename_term, RenameTermParameters, node)

    @_schema("documents_terms_remove", None)
    def delete(self, request: Request, pk: int, node: int) -> Response:
        """Removes a term and those below it."""
        return _edit(request, pk, editing.remove_term, None, node)


class MoveTermRoute(APIView):
    @_schema("documents_terms_move", MoveTermParameters)
    def post(self, request: Request, pk: int, node: int) -> Response:
        """Moves a term and those below it."""
        return _edit(request, pk, editing.move_term, MoveTermParameters, node)
