"""The shapes of answers, for the OpenAPI schema."""

from rest_framework import serializers

from core.http.rest import ListSchema


class DocumentReference(serializers.Serializer):
    id = serializers.IntegerField()
    name = serializers.CharField()
    title = serializers.CharField()


class FieldsSchema(serializers.DictField):
    """Lists of strings under `creator`, `date`, `subject` and the profile's other fields."""

    child = serializers.ListField(child=serializers.CharField())


class EiSchema(serializers.Serializer):
    dtid = serializers.IntegerField()
    nid = serializers.IntegerField()
    depth_id = serializers.IntegerField()
    etid = serializers.IntegerField()
    dummy_id = serializers.IntegerField(help_text="0 inner node, 1 dummy, 2 leaf.")


class NodeSchema(serializers.Serializer):
    id = serializers.IntegerField()
    label = serializers.CharField()  # type: ignore[assignment]
    code = serializers.CharField()
    ei = EiSchema()
    level = serializers.IntegerField()
    level_name = serializers.CharField(allow_null=True, help_text="Its kind, such as series.")
    anchor = serializers.CharField(allow_null=True, help_text="The source's nearest id.")
    permalink = serializers.CharField(help_text="An address that outlasts a new import.")
    parent = serializers.IntegerField(allow_null=True, help_text="It may be a dummy.")  # type: ignore[assignment]
    element = serializers.IntegerField(allow_null=True)
    fields = FieldsSchema(help_text="Its own values and those above it.")  # type: ignore[assignment]
    url = serializers.CharField()


class FileResultSchema(serializers.Serializer):
    name = serializers.CharField()
    outcome = serializers.CharField(
        help_text="imported, replaced, unchanged, renamed, missing, trashed, skipped or failed."
    )
    document = serializers.IntegerField(allow_null=True)
    detail = serializers.CharField()
    line = serializers.IntegerField(allow_null=True)
    edit = serializers.IntegerField(allow_null=True, help_text="A second import, in the history.")
    displaced_edits = serializers.IntegerField()
    changes = serializers.DictField(child=serializers.IntegerField(), allow_null=True)
    warnings = serializers.ListField(child=serializers.CharField())
    restricted = serializers.IntegerField(help_text="Parts that the file marks as not public.")
    unread_dates = serializers.IntegerField(help_text="Dates that were left out of its fields.")
    images = serializers.IntegerField(help_text="Image files that are stored with it.")
    language = serializers.CharField(help_text="A code, or empty if it is not known.")
    language_basis = serializers.CharField(help_text="text, profile, option or guess.")


class ElementSchema(serializers.Serializer):
    id = serializers.IntegerField()
    tag = serializers.CharField()
    path = serializers.CharField()
    parent = serializers.IntegerField(allow_null=True)  # type: ignore[assignment]
    previous = serializers.IntegerField(allow_null=True)
    next = serializers.IntegerField(allow_null=True)
    depth = serializers.IntegerField(help_text="In the XML; the root's is 0.")
    level = serializers.IntegerField(help_text="Of its nearest outline node.")


class NodeListSchema(ListSchema):
    results = NodeSchema(many=True)


class DocumentSchema(DocumentReference):
    version = serializers.IntegerField()
    collection = serializers.CharField()
    profile = serializers.CharField()
    level_names = serializers.ListField(child=serializers.CharField())
    kinds = serializers.ListField(child=serializers.CharField(), help_text="Of nodes, in order.")
    permalink = serializers.CharField(help_text="An address that outlasts a new import.")
    url = serializers.CharField()
    fields = FieldsSchema()  # type: ignore[assignment]
    element_count = serializers.IntegerField(allow_null=True, help_text="Null if part is hidden.")
    node_count = serializers.IntegerField(allow_null=True)
    dummy_count = serializers.IntegerField(allow_null=True)
    dummy_share = serializers.FloatField(allow_null=True)
    height = serializers.IntegerField(allow_null=True, help_text="The deepest level.")


class DocumentListSchema(ListSchema):
    results = DocumentSchema(many=True)


class UploadAnswerSchema(serializers.Serializer):
    """With a document's own fields too, if the upload was one document."""

    id = serializers.IntegerField(required=False)
    files = FileResultSchema(many=True)
    imported = serializers.IntegerField()
    replaced = serializers.IntegerField()
    unchanged = serializers.IntegerField()
    renamed = serializers.IntegerField()
    missing = serializers.IntegerField()
    trashed = serializers.IntegerField()
    skipped = serializers.IntegerField()
    failed = serializers.IntegerField()
