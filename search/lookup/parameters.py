from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers

from core import limits
from core.http.parameters import Parameters, key_field
from core.http.rest import ListSchema
from documents.access.levels import LevelField
from documents.api.schemas import DocumentReference, NodeSchema
from search.lookup.scopes import SCOPES
from search.results.parameters import ScopedParameters


class LookupParameters(ScopedParameters):
    term = serializers.CharField(
        required=False, max_length=limits.QUERY_LENGTH, help_text="A label, a code or a synonym."
    )
    node = key_field("This node, by id, instead of all that the term names.")
    scope = serializers.ChoiceField(list(SCOPES), default="node", help_text=", ".join(SCOPES) + ".")
    level = LevelField("For the scope level; else the node's.")
    within = serializers.ChoiceField(
        ["document", "subtree"],
        default="document",
        help_text="For the scope level: across the document, or in the node's NTP subtree.",
    )
    format = serializers.ChoiceField(
        ["json", "xml", "html"], default="json", help_text="json, xml, or html through XSLT."
    )
    limit = serializers.IntegerField(
        default=limits.PAGE_SIZE, min_value=0, max_value=100_000, help_text="Results per page."
    )

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if "term" not in attrs and "node" not in attrs:
            raise serializers.ValidationError(_("Give a term to look up."))
        return attrs


class SuggestParameters(Parameters):
    q = serializers.CharField(default="", max_length=limits.QUERY_LENGTH)


class SiSchema(serializers.Serializer):
    n = serializers.CharField()
    id = serializers.IntegerField()
    use = serializers.CharField(allow_null=True)
    uf = serializers.CharField(allow_null=True)


class MatchSchema(NodeSchema):
    document = DocumentReference()
    path = serializers.ListField(child=serializers.CharField())
    si = SiSchema(many=True)


class LookupAnswerSchema(ListSchema):
    results = serializers.ListField(
        child=serializers.DictField(), help_text="Outline nodes; for synonyms, SI records."
    )
    scope = serializers.CharField()
    match_count = serializers.IntegerField()
    matches = MatchSchema(many=True, help_text="The first nodes that the term names.")
    suggestions = serializers.ListField(child=serializers.CharField())


class CompletionsSchema(serializers.Serializer):
    results = serializers.ListField(child=serializers.DictField(child=serializers.CharField()))
