from rest_framework import serializers

from core import limits
from core.http.rest import ListSchema
from search.results.parameters import HitSchema, ScopedParameters


class XPathParameters(ScopedParameters):
    # Untrimmed, so that an error's column is the one that was typed.
    q = serializers.CharField(
        trim_whitespace=False, help_text="XPath 1.0, with Text(...) and Distance(...)."
    )
    version = serializers.ChoiceField(
        ["1.0", "3.1"], default="1.0", help_text="1.0, or 3.1 with the extra “saxon”."
    )
    ns = serializers.ListField(
        child=serializers.CharField(), default=list, help_text="Binds a prefix: prefix=uri."
    )
    format = serializers.ChoiceField(
        ["json", "xml", "csv"], default="json", help_text="json, or xml or csv to download."
    )


class PathParameters(ScopedParameters):
    contains = serializers.CharField(default="", help_text="Only paths that hold this text.")
    limit = serializers.IntegerField(
        default=100, min_value=0, max_value=limits.PAGE_SIZE, help_text="Results per page."
    )


class XPathHitSchema(HitSchema):
    type = serializers.CharField(
        help_text="element, attribute, text, comment, processing-instruction, namespace, string, "
        "number, boolean, map or array. The other fields are of the element that holds it."
    )
    name = serializers.CharField(allow_null=True, help_text="Of an attribute or instruction.")
    value = serializers.JSONField(allow_null=True, help_text="Null for an element.")


class XPathPlanSchema(serializers.Serializer):
    documents = serializers.IntegerField()
    after_document_signatures = serializers.IntegerField()
    after_path_signatures = serializers.IntegerField()
    after_values = serializers.IntegerField()
    parsed = serializers.IntegerField()


class XPathAnswerSchema(ListSchema):
    results = XPathHitSchema(many=True)
    type = serializers.CharField(
        help_text="nodes, string, number or boolean. In 3.1 also map, array or sequence."
    )
    documents = serializers.IntegerField(help_text="How many have a result.")
    total = serializers.JSONField(allow_null=True, help_text="Of a count() or a sum().")
    plan = XPathPlanSchema()


class PathSchema(serializers.Serializer):
    path = serializers.CharField()
    elements = serializers.IntegerField()
    documents = serializers.IntegerField()


class PathListSchema(ListSchema):
    results = PathSchema(many=True)
