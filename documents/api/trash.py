"""The routes under `trash/`."""

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.http.parameters import PagedParameters, Parameters, with_page_links
from core.http.rest import ListSchema
from documents.models import TrashItem
from documents.trash import service


class PurgeParameters(Parameters):
    purge = serializers.BooleanField(default=False, help_text="Keep nothing in the trash.")


class RestoreParameters(Parameters):
    name = serializers.CharField(default="", help_text="Another name, if its own is in use again.")


class TrashItemSchema(serializers.Serializer):
    id = serializers.IntegerField()
    kind = serializers.CharField(help_text="document or thesaurus.")
    name = serializers.CharField()
    collection = serializers.CharField(allow_null=True)
    former_id = serializers.IntegerField(help_text="The id that it gets again.")
    author = serializers.CharField(help_text="Who deleted it. Empty for the command line.")
    deleted_at = serializers.DateTimeField()
    expires_at = serializers.DateTimeField()


class TrashListSchema(ListSchema):
    results = TrashItemSchema(many=True)


class RestoredSchema(serializers.Serializer):
    kind = serializers.CharField()
    id = serializers.IntegerField()
    name = serializers.CharField()


class TrashRoute(APIView):
    permission_classes = [IsAuthenticated]

    @extend_schema(
        operation_id="trash_list", parameters=[PagedParameters], responses=TrashListSchema
    )
    def get(self, request: Request) -> Response:
        """Latest first: what you deleted, or all if you may read everything."""
        page, items = (
            PagedParameters.read(request.query_params),
            service.visible_items(request.user),
        )
        results = list(map(service.describe_item, items[page["offset"] :][: page["limit"]]))
        answer = {"count": items.count(), "results": results}
        return Response(with_page_links(answer, request, **page))


class TrashItemRoute(APIView):
    permission_classes = [IsAuthenticated]

    @extend_schema(responses={204: None})
    def delete(self, request: Request, pk: int) -> Response:
        """Purges it. This cannot be undone."""
        service.purge_items(TrashItem.objects.filter(pk=service.find_item(request.user, pk).pk))
        return Response(status=204)


class RestoreRoute(APIView):
    permission_classes = [IsAuthenticated]

    @extend_schema(request=RestoreParameters, responses=RestoredSchema)
    def post(self, request: Request, pk: int) -> Response:
        """Restores it with its id, history, links and grants. If its name is in use: 409."""
        item = service.find_item(request.user, pk)
        restored = service.restore_item(item, **RestoreParameters.read(request.data))
        return Response({"kind": item.kind, "id": restored.pk, "name": restored.name})
