from rest_framework import serializers

from core import limits
from core.http.parameters import key_field
from core.http.rest import MAX_INTEGER, ListSchema
from documents.access.levels import LevelField
from search.keywords.expansion import MODES
from search.results.parameters import HitSchema, ScopedParameters


class HitParameters(ScopedParameters):
    """Those that decide what the hits are."""

    q = serializers.CharField(
        default="",
        allow_blank=True,
        help_text='Words, "a phrase", OR, -word, parentheses, prefix*, tag:word, @attribute=value.'
        " Without any, all that passes the filters.",
    )
    unit = serializers.CharField(
        default="fragment",
        help_text="What a hit is: fragment, smallest, level:N, level:NAME, tag:NAME or document.",
    )
    levels = serializers.CharField(
        default="", help_text="Where words may match: 2, 1-3, or series,file."
    )
    expand = serializers.ChoiceField(
        MODES, default="synonyms", help_text="synonyms, none, narrower or related."
    )
    match = serializers.ChoiceField(
        ["all", "any", "auto"],
        default="all",
        help_text="all words, any, or auto: all but small words if that finds enough, else any.",
    )
    rank = serializers.ChoiceField(
        ["words", "meaning"],
        default="words",
        help_text="words, or meaning: joined with a sentence model, after `dodi embed`.",
    )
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
    level = LevelField("Only hits at this level.")
    group = serializers.ChoiceField(
        ["document"], required=False, help_text="document: only the best hit of each."
    )
    filter = serializers.ListField(
        child=serializers.CharField(max_length=limits.QUERY_LENGTH),
        default=list,
        max_length=limits.FILTERS,
        help_text="NAME:VALUE of a field, as in subject:Shipping, or concept:ID. Repeat for more.",
    )
    narrower = serializers.BooleanField(
        default=False, help_text="A concept's filter takes in its narrower concepts."
    )
    inherit = serializers.BooleanField(
        default=False, help_text="A word in a title above a part counts for the part."
    )

    def get_fields(self) -> dict[str, serializers.Field]:
        """`from` cannot be an attribute's name."""
        notes = {"from": "The earliest year or day.", "to": "The latest year or day."}
        return super().get_fields() | {
            name: serializers.CharField(required=False, max_length=100, help_text=note)
            for name, note in notes.items()
        }


class SearchParameters(HitParameters):
    sort = serializers.ChoiceField(
        ["score", "date", "-date", "title"],
        default="score",
        help_text="score, date, -date for the latest first, or title.",
    )
    facets = serializers.BooleanField(default=False, help_text="Add counts of the hits.")
    explain = serializers.BooleanField(default=False, help_text="Add each score's parts.")
    format = serializers.ChoiceField(
        ["json", "xml", "csv"], default="json", help_text="json, or xml or csv to download."
    )


class ValueParameters(HitParameters):
    field = serializers.CharField(max_length=40, help_text="Such as creator or subject.")
    contains = serializers.CharField(
        default="", max_length=200, help_text="Only values that hold these letters or words."
    )
    letter = serializers.CharField(default="", max_length=3, help_text="Only those filed under it.")
    order = serializers.ChoiceField(
        ["name", "count"], default="name", help_text="name, or count for the commonest first."
    )
    limit = serializers.IntegerField(
        default=60, min_value=0, max_value=limits.PAGE_SIZE, help_text="Values per page."
    )


class ValueSchema(serializers.Serializer):
    value = serializers.CharField(help_text="What `filter` takes.")
    label = serializers.CharField()  # type: ignore[assignment]
    count = serializers.IntegerField()
    concept = serializers.IntegerField(required=False, allow_null=True, help_text="A subject's.")


class ValueListSchema(ListSchema):
    results = ValueSchema(many=True)
    letters = serializers.ListField(child=serializers.CharField(), help_text="Those in use.")
    fields = serializers.ListField(child=serializers.CharField(), help_text="Those in use.")  # type: ignore[assignment]


class AddedTermSchema(serializers.Serializer):
    term = serializers.CharField()
    language = serializers.CharField(help_text="The term's, or empty if it has none.")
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
    matched = serializers.ChoiceField(["all", "any"], help_text="Which words a hit must have.")
    embedded = serializers.BooleanField(
        required=False, help_text="With rank=meaning: false if some text has no vectors yet."
    )
    expansion = AddedTermSchema(many=True)
    expansion_capped = serializers.BooleanField()
    offers = serializers.ListField(child=serializers.DictField(), help_text="Acronyms.")
    exact = serializers.BooleanField(help_text="False if a budget left documents out.")
    documents = serializers.DictField(
        child=serializers.IntegerField(), help_text="`candidates`, `evaluated` and `with_hits`."
    )
    suggestion = serializers.CharField(
        allow_null=True, help_text="A spelling, if nothing has all the words."
    )
    facets = serializers.DictField(required=False)
