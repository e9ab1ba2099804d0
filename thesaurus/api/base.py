"""What the thesaurus routes share."""

import re
from functools import cached_property
from typing import Any, cast

from django.contrib.auth.models import User
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema_field
from rest_framework import permissions, serializers, viewsets
from rest_framework.request import Request

from core.errors import StaleVersionError
from core.http.parameters import Parameters
from core.http.rest import MAX_INTEGER
from documents.access.rules import Access
from thesaurus.concepts.visibility import visible_concepts, visible_thesauri
from thesaurus.models import NoteKind, TermKind

IF_MATCH = OpenApiParameter(
    "If-Match",
    location=OpenApiParameter.HEADER,
    description="The concept's ETag. If it is stale, nothing is saved and the status is 412.",
)
_VERBS = {"create": "add", "destroy": "delete"}


class HasRights(permissions.BasePermission):
    def has_permission(self, request: Request, view: Any) -> bool:
        return request.user.has_perms(view.rights_needed())


class WorkbenchViewSet(viewsets.GenericViewSet):
    """Anyone may read. A write needs Django's permission to add, change or delete `model_name`."""

    model_name: str
    filters: type[Parameters] = Parameters
    permission_classes = [HasRights]
    lookup_url_kwarg = "id"
    lookup_value_regex = "[0-9]{1,18}"

    def rights_needed(self) -> list[str]:
        if self.request.method in permissions.SAFE_METHODS:
            return []
        return [f"thesaurus.{_VERBS.get(self.action, 'change')}_{self.model_name}"]

    @cached_property
    def access(self) -> Access:
        if getattr(self, "swagger_fake_view", False):
            return Access({})
        return Access.for_user(self.request.user)

    @property
    def user(self) -> User:
        return cast(User, self.request.user)

    @property
    def asked(self) -> dict[str, Any]:
        """The filters of a list."""
        return self.filters.read(self.request.query_params) if self.action == "list" else {}

    @property
    def version(self) -> int | None:
        tag = self.request.headers.get("If-Match", "*").strip()
        if tag == "*":
            return None
        if found := re.fullmatch(r'(?:W/)?"?([0-9]{1,10})"?', tag):
            return int(found.group(1))
        raise StaleVersionError(_("If-Match is not an ETag that this route gave."))

    def body(self, serializer: type[serializers.Serializer], partial: bool = False) -> Any:
        given = serializer(data=self.request.data, partial=partial, context={"view": self})
        given.is_valid(raise_exception=True)
        return given.validated_data


def etag(version: int) -> dict[str, str]:
    return {"ETag": f'"{version}"'}


class KeyField(serializers.PrimaryKeyRelatedField):
    def __init__(self, **options: Any) -> None:
        key = serializers.IntegerField(min_value=0, max_value=MAX_INTEGER)
        super().__init__(pk_field=key, **options)

    @property
    def access(self) -> Access:
        return self.context["view"].access if "view" in self.context else Access({})


@extend_schema_field(OpenApiTypes.INT)
class ConceptKey(KeyField):
    def get_queryset(self) -> Any:
        return visible_concepts(self.access)


@extend_schema_field({"oneOf": [{"type": "integer"}, {"type": "string"}]})
class ThesaurusKey(KeyField):
    """Its id, or its name."""

    def get_queryset(self) -> Any:
        return visible_thesauri(self.access)

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, str) and not data.isdigit():
            name = serializers.CharField().run_validation(data)
            return self.get_queryset().filter(name=name).first() or self.fail(
                "does_not_exist", pk_value=name
            )
        return super().to_internal_value(data)


@extend_schema_field(OpenApiTypes.INT)
class DocumentKey(KeyField):
    def get_queryset(self) -> Any:
        return self.access.documents()


@extend_schema_field(OpenApiTypes.INT)
class NodeKey(KeyField):
    def get_queryset(self) -> Any:
        return self.access.nodes()


@extend_schema_field({"type": "string", "enum": TermKind.values}, component_name="TermKind")
class TermKindField(serializers.ChoiceField):
    def __init__(self, **options: Any) -> None:
        super().__init__(TermKind.values, **options)


@extend_schema_field({"type": "string", "enum": NoteKind.values}, component_name="NoteKind")
class NoteKindField(serializers.ChoiceField):
    def __init__(self, **options: Any) -> None:
        super().__init__(NoteKind.values, **options)


class Brief(serializers.Serializer):
    """A concept, where another thing names it."""

    id = serializers.IntegerField()
    label = serializers.CharField()  # type: ignore[assignment]

    class Meta:
        ref_name = "BriefConcept"
