from rest_framework import serializers

from core.http.parameters import PagedParameters, Parameters, key_field
from core.http.rest import ListSchema

MOST_SUGGESTIONS = 100


class NodeChoice(Parameters):
    document = serializers.CharField(required=False, help_text="A document, by name or id.")
    collection = serializers.CharField(required=False, help_text="The document's.")
    node = key_field("An outline node, by id.")


class SuggestParameters(NodeChoice):
    text = serializers.CharField(required=False, help_text="With its title on the first line.")
    language = serializers.CharField(
        required=False, max_length=35, help_text="Of the text. By default it is detected."
    )
    limit = serializers.IntegerField(default=10, min_value=1, max_value=MOST_SUGGESTIONS)


class TrainingParameters(Parameters):
    collection = serializers.CharField(required=False, help_text="Learn only from this one.")


class DecisionParameters(NodeChoice):
    concept = serializers.IntegerField(min_value=0, max_value=2**31 - 1)
    accepted = serializers.BooleanField(default=True, help_text="False rejects it.")


class DecisionListParameters(PagedParameters):
    format = serializers.ChoiceField(
        ["json", "csv"], default="json", help_text="csv gives all accepted subjects."
    )


class SubjectEvidenceSchema(serializers.Serializer):
    term = serializers.CharField(allow_null=True, help_text="The concept's term in the text.")
    mentions = serializers.IntegerField()
    passage = serializers.CharField(allow_null=True, help_text="Around the first mention.")
    words = serializers.ListField(
        child=serializers.CharField(), help_text="Of the text, which training tied to the concept."
    )
    training_texts = serializers.IntegerField(help_text="That had the concept as a subject.")


class SubjectSchema(serializers.Serializer):
    concept = serializers.IntegerField()
    uri = serializers.CharField()
    label = serializers.CharField()  # type: ignore[assignment]
    score = serializers.FloatField(help_text="From 0 to 1.")
    evidence = SubjectEvidenceSchema()


class SubjectListSchema(serializers.Serializer):
    is_trained = serializers.BooleanField(help_text="False also where the model is private.")
    results = SubjectSchema(many=True)


class TrainingSchema(serializers.Serializer):
    thesaurus = serializers.CharField()
    texts = serializers.IntegerField()
    subjects = serializers.IntegerField()
    set_aside = serializers.IntegerField()
    f1_at_5 = serializers.FloatField(allow_null=True, help_text="On the texts set aside.")
    warnings = serializers.ListField(child=serializers.CharField())


class SubjectDecisionSchema(serializers.Serializer):
    id = serializers.IntegerField()
    collection = serializers.CharField()
    document = serializers.CharField()
    element = serializers.IntegerField()
    node = serializers.IntegerField()
    node_label = serializers.CharField()
    url = serializers.CharField()
    uri = serializers.CharField()
    label = serializers.CharField()  # type: ignore[assignment]
    accepted = serializers.BooleanField()
    author = serializers.CharField()
    time = serializers.DateTimeField()


class SubjectDecisionListSchema(ListSchema):
    results = SubjectDecisionSchema(many=True)
