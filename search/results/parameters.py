"""The parameters and answer fields that every kind of query has."""

from rest_framework import serializers

from core.http.parameters import PagedParameters, key_field
from documents.api.schemas import DocumentReference, FieldsSchema


class ScopedParameters(PagedParameters):
    collection = serializers.CharField(required=False, help_text="Only this one, by name or id.")
    document = serializers.CharField(required=False, help_text="Only this one, by name or id.")
    node = key_field("Only this outline node, by id.")


class HitSchema(serializers.Serializer):
    document = DocumentReference()
    title = serializers.CharField(help_text="Its folder's or record's, or else its document's.")
    fields = FieldsSchema(help_text="Its own values and those above it.")  # type: ignore[assignment]
    containers = serializers.ListField(child=serializers.CharField(), help_text="Those to ask for.")
    element = serializers.IntegerField(help_text="Its stable id.")
    tag = serializers.CharField()
    path = serializers.CharField()
    level = serializers.IntegerField()
    level_name = serializers.CharField(allow_null=True, help_text="The kind of its outline node.")
    score = serializers.FloatField(allow_null=True)
    breadcrumb = serializers.ListField(child=serializers.CharField())
    nodes = serializers.ListField(child=serializers.IntegerField(), help_text="The crumbs' ids.")
    snippet = serializers.CharField(help_text="Escaped HTML with `<mark>`.")
    url = serializers.CharField(help_text="The reader, at this place.")
    anchor = serializers.CharField(allow_null=True, help_text="The source's nearest id.")
    permalink = serializers.CharField(help_text="An address that outlasts a new import.")
