from rest_framework import serializers

from core.http.parameters import key_field
from core.http.rest import MAX_INTEGER, ListSchema
from search.keywords.expansion import MODES
from search.results.parameters import HitSchema, ScopedParameters


class SearchParameters(ScopedParameters):
    q = serializers.CharField(
        help_text='Words, "a phrase", OR, -word, parentheses, prefix*, tag:word, @attribute=value.'
    )
    unit = serializers.CharField(
        default="fragment",
        help_text="What a hit is: fragment, smallest, level:N, tag:NAME or document.",
    )
    levels = serializers.CharField(default="", help_text="Where words may match: 2, or 1-3.")
    expand = serializers.ChoiceField(
        MODES, default="synonyms", help_text="synonyms, none, narrower or related."
    )
    match = serializers.ChoiceField(["all", "any"], default="all", help_text="all words, or any.")
    xpath = serializers.CharField(required=False, help_text="Only inside what this XPath selects.")
    off = serializers.ListField(
        child=serializers.CharField(), default=list, help_text="An added term to switch off."
    )
    off_sense = serializers.ListField(
        child=key_field(""), default=list, help_text="A concept not to expand by, by id."
    )
    budget = serializers.IntegerField(
        required=False,
        min_value=1,
        max_value=MAX_INTEGER,
        help_text="Evaluate only this many of the best-ranked documents.",
    )
    tag = serializers.CharField(required=False, help_text="Only hits with this tag.")
    level = serializers.IntegerField(
        required=False, min_value=0, max_value=999, help_text="Only hits at this level."
    )
    group = serializers.ChoiceField(
        ["document"], required=False, help_text="document: only the best hit of each."
    )
    facets = serializers.BooleanField(default=False, help_text="Add counts of the hits.")
    explain = serializers.BooleanField(default=False, help_text="Add each score's parts.")
    format = serializers.ChoiceField(
        ["json", "xml", "csv"], default="json", help_text="json, or xml or csv to download."
    )


class AddedTermSchema(serializers.Serializer):
    term = serializers.CharField()
    reason = serializers.CharField(help_text="synonym, narrower or related.")
    source = serializers.CharField(help_text="The typed words that led to it.")  # type: ignore[assignment]
    sense = serializers.IntegerField(help_text="The concept that those words name.")
    sense_label = serializers.CharField()
    concept = serializers.IntegerField(help_text="The term's own concept.")
    weight = serializers.FloatField()
    active = serializers.BooleanField()


class SearchHitSchema(HitSchema):
    document_hits = serializers.IntegerField(required=False, help_text="With `group`.")
    explain = serializers.DictField(required=False)


class SearchAnswerSchema(ListSchema):
    results = SearchHitSchema(many=True)
    expansion = AddedTermSchema(many=True)
    expansion_capped = serializers.BooleanField()
    offers = serializers.ListField(child=serializers.DictField(), help_text="Acronyms.")
    exact = serializers.BooleanField(help_text="False if a budget left documents out.")
    documents = serializers.DictField(
        child=serializers.IntegerField(), help_text="`candidates`, `evaluated` and `with_hits`."
    )
    suggestion = serializers.CharField(
        allow_null=True, help_text="A spelling, if nothing is found."
    )
    facets = serializers.DictField(required=False)
