from django.db import Error
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from documents.models import Store
from dodi.server.replicas import bytes_behind, primary_position, replicas


class ReplicaHealth(serializers.Serializer):
    name = serializers.CharField()
    is_up = serializers.BooleanField()
    bytes_behind = serializers.IntegerField(allow_null=True)


class Health(serializers.Serializer):
    status = serializers.CharField(help_text="ok, or degraded if a replica is down.")
    replicas = ReplicaHealth(many=True)


class HealthRoute(APIView):
    authentication_classes = ()
    permission_classes = ()

    @extend_schema(responses=Health)
    def get(self, request: Request) -> Response:
        """200 while this server can answer, and 503 when its database does not."""
        Store.objects.using("default").exists()
        states = [_describe(replica, primary_position()) for replica in replicas()]
        status = "ok" if all(state["is_up"] for state in states) else "degraded"
        answer = {"status": status, "replicas": states}
        return Response(answer, headers={"Cache-Control": "no-store"})


def _describe(replica: str, position: str) -> dict[str, object]:
    try:
        behind = bytes_behind(replica, position)
    except Error:
        behind = None
    return {"name": replica, "is_up": behind is not None, "bytes_behind": behind}
