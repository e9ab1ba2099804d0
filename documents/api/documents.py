"""The routes under `documents/`."""

import hashlib
from typing import Any

from django.http import HttpResponseBase, HttpResponseNotModified
from django.utils.http import parse_etags
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core import limits
from core.database import snapshot
from core.http.parameters import PagedParameters, key_field, with_page_links
from core.http.responses import file_response
from documents.access.content import Content
from documents.access.descriptions import describe_document, describe_element, describe_nodes
from documents.access.document_list import ListParameters, list_documents
from documents.access.levels import LevelField, at_level, check_levels, check_limit, kinds_in_order
from documents.access.permissions import writable_document
from documents.access.rules import Access
from documents.api.schemas import (
    DocumentListSchema,
    DocumentSchema,
    ElementSchema,
    NodeListSchema,
    UploadAnswerSchema,
)
from documents.api.trash import PurgeParameters
from documents.api.uploads import UploadParameters, UploadStatus, import_upload
from documents.editing.parameters import WideningParameters
from documents.editing.versions import check_version, version_tag
from documents.export.formats import FORMATS
from documents.export.service import ExportParameters, export_document
from documents.importer.outline_change import OutlineChoice, change_outline
from documents.importer.removal import discard_document


class OutlineParameters(PagedParameters):
    limit = serializers.IntegerField(
        default=limits.PAGE_SIZE, min_value=0, max_value=limits.PAGE_SIZE
    )
    node = key_field("Only this node and those below it.")
    level = LevelField("Only the nodes of this level.")
    max_level = LevelField("Leave out deeper levels.")


class DocumentsRoute(APIView):
    @extend_schema(
        operation_id="documents_list", parameters=[ListParameters], responses=DocumentListSchema
    )
    def get(self, request: Request) -> Response:
        with snapshot():
            return Response(list_documents(request, Access.for_user(request.user)))

    @extend_schema(
        request={"multipart/form-data": UploadParameters},
        responses={200: UploadAnswerSchema, 201: UploadAnswerSchema, 202: UploadStatus},
    )
    def post(self, request: Request) -> Response:
        """Imports a file or an archive. If one file fails, the rest are in and it is a 400."""
        return import_upload(request.user, request.data)


class DocumentRoute(APIView):
    @extend_schema(responses=DocumentSchema)
    def get(self, request: Request, pk: int) -> Response:
        access = Access.for_user(request.user)
        document = access.document(pk)
        return Response(
            describe_document(document, access), headers={"ETag": version_tag(document)}
        )

    @extend_schema(request=OutlineChoice, responses=DocumentSchema)
    def patch(self, request: Request, pk: int) -> Response:
        """Applies another outline profile, or switches alignment. The XML stays as it is."""
        document = writable_document(request.user, pk)
        check_version(document, request.headers.get("If-Match"))
        change_outline(document, OutlineChoice.read(request.data) | _confirmation(request))
        return self.get(request, pk)

    @extend_schema(parameters=[PurgeParameters], responses={204: None})
    def delete(self, request: Request, pk: int) -> Response:
        """Moves it to the trash."""
        document = writable_document(request.user, pk, "delete_document")
        check_version(document, request.headers.get("If-Match"))
        discard_document(
            document, request.user.get_username(), **PurgeParameters.read(request.query_params)
        )
        return Response(status=204)


def _confirmation(request: Request) -> dict[str, Any]:
    """In the query too, as the routes that edit take it."""
    query = request.query_params
    return WideningParameters.read(query) if "widen_access" in query else {}


class ExportRoute(APIView):
    @extend_schema(
        parameters=[ExportParameters],
        responses={
            (200, one.media_type.partition(";")[0]): OpenApiTypes.STR for one in FORMATS.values()
        },
    )
    def get(self, request: Request, pk: int) -> HttpResponseBase:
        """The document or one subtree. Any export's ETag serves as an edit's If-Match."""
        parameters = ExportParameters.read(request.query_params)
        with snapshot():
            access = Access.for_user(request.user)
            document = access.document(pk)
            export = export_document(document, access, parameters)
            digest = hashlib.blake2b(digest_size=8)
            response = file_response(export._replace(chunks=_digested(export.chunks, digest)))
        # Of the bytes too, since grants and stylesheets change them while the version stays.
        tag = version_tag(document, digest.hexdigest())
        if tag in parse_etags(request.headers.get("If-None-Match", "")):
            response = HttpResponseNotModified()
        response["ETag"], response["Cache-Control"] = tag, "private, no-cache"
        return response


def _digested(chunks: Any, digest: Any) -> Any:
    for chunk in chunks:
        digest.update(chunk)
        yield chunk


class OutlineRoute(APIView):
    @extend_schema(parameters=[OutlineParameters], responses=NodeListSchema)
    def get(self, request: Request, pk: int) -> Response:
        """The outline's nodes, dummies included, depth first."""
        parameters = OutlineParameters.read(request.query_params)
        limit, offset = parameters["limit"], parameters["offset"]
        with snapshot():
            access = Access.for_user(request.user)
            document = access.document(pk)
            check_levels(access, parameters.get("level"))
            check_limit(parameters.get("max_level"), kinds_in_order(document.kind_ranks))
            shallow = access.down_to(parameters.get("max_level"), document.collection_id)
            nodes = shallow.nodes().filter(tree_id=document.pk).order_by("lft")
            if "node" in parameters:
                top = access.node(parameters["node"], document)
                nodes = nodes.filter(lft__range=(top.lft, top.rght))
            if "level" in parameters:
                nodes = nodes.filter(at_level(parameters["level"]))
            answer = {
                "count": nodes.count(),
                "results": describe_nodes(nodes[offset : offset + limit], access),
            }
        return Response(with_page_links(answer, request, limit, offset))


class ElementRoute(APIView):
    @extend_schema(responses=ElementSchema)
    def get(self, request: Request, pk: int, element: int) -> Response:
        """An element's relative position. `parent`, `previous` and `next` are element ids."""
        with snapshot():
            access = Access.for_user(request.user)
            document = access.document(pk)
            described = describe_element(Content(document, access), element)
        return Response(described, headers={"ETag": version_tag(document)})
