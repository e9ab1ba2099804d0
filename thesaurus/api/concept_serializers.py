from typing import Any

from django.db.models import Exists, OuterRef, Prefetch, QuerySet
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from documents.access.rules import Access
from thesaurus.api.base import Brief, ConceptKey, NodeKey, NoteKindField, ThesaurusKey
from thesaurus.api.terms import TermEditSerializer, TermSerializer
from thesaurus.concepts.si import si_records
from thesaurus.concepts.visibility import count_of, of_visible_concept, visible_concepts
from thesaurus.curation.concepts import ConceptEdit
from thesaurus.curation.parts import Entry
from thesaurus.models import Concept, NodeLink, Note, Relation, RelationKind, Term


def with_details(concepts: QuerySet[Concept], access: Access) -> QuerySet[Concept]:
    """Loads what `ConceptSerializer` shows, as far as it may be seen."""
    relations = Relation.objects.filter(of_visible_concept(access, "target"))
    below = Relation.objects.filter(
        of_visible_concept(access, "source"), target=OuterRef("pk"), kind=RelationKind.BROADER
    )
    links = NodeLink.objects.filter(Exists(access.nodes().filter(pk=OuterRef("node"))))
    return concepts.annotate(narrower_count=count_of(below)).prefetch_related(
        Prefetch("terms", Term.objects.order_by("pk")),
        Prefetch("notes", Note.objects.order_by("pk")),
        Prefetch("outgoing", relations.select_related("target").order_by("pk")),
        Prefetch("links", links),
        Prefetch("replaced_by", visible_concepts(access), to_attr="replacement"),
    )


class NoteSerializer(serializers.ModelSerializer):
    kind = NoteKindField()

    class Meta:
        model = Note
        fields = ["id", "kind", "language", "text", "is_local"]


class SynonymRecordSerializer(serializers.Serializer):
    n = serializers.CharField()
    id = serializers.IntegerField()
    use = serializers.CharField(allow_null=True)
    uf = serializers.CharField(allow_null=True)


class ConceptSerializer(serializers.ModelSerializer):
    url = serializers.CharField(source="get_absolute_url")
    terms = TermSerializer(many=True)
    notes = NoteSerializer(many=True)
    broader = serializers.SerializerMethodField()
    related = serializers.SerializerMethodField()
    narrower_count = serializers.IntegerField(help_text="`concepts/?broader=` lists them.")
    replaced_by = Brief(source="replacement", allow_null=True)
    nodes = serializers.SlugRelatedField[NodeLink](
        "node_id", source="links", many=True, read_only=True
    )
    si = serializers.SerializerMethodField()

    class Meta:
        model = Concept
        fields = [
            *("id", "thesaurus", "uri", "url", "label", "version", "terms", "notes", "broader"),
            *(
                "related",
                "narrower_count",
                "is_deprecated",
                "replaced_by",
                "is_local",
                "nodes",
                "si",
            ),
        ]

    @extend_schema_field(Brief(many=True))
    def get_broader(self, concept: Concept) -> Any:
        return _targets(concept, RelationKind.BROADER)

    @extend_schema_field(Brief(many=True))
    def get_related(self, concept: Concept) -> Any:
        return _targets(concept, RelationKind.RELATED)

    @extend_schema_field(SynonymRecordSerializer(many=True))
    def get_si(self, concept: Concept) -> Any:
        return si_records(concept)


def _targets(concept: Concept, kind: str) -> Any:
    targets = [each.target for each in concept.outgoing.all() if each.kind == kind]
    return Brief(targets, many=True).data


class TermEntrySerializer(TermEditSerializer):
    id = serializers.IntegerField(required=False, help_text="Of one to change; none adds one.")
    text = serializers.CharField(allow_blank=True, help_text="Empty removes it.")


class NoteEntrySerializer(TermEntrySerializer):
    kind = NoteKindField(required=False)  # type: ignore[assignment]


class ConceptEditSerializer(serializers.Serializer):
    label = serializers.CharField(required=False, help_text="The preferred term.")  # type: ignore[assignment]
    synonyms = serializers.ListField(
        child=serializers.CharField(), required=False, help_text="To add."
    )
    language = serializers.CharField(
        required=False, allow_blank=True, help_text="Of a new label and of the synonyms."
    )
    terms = TermEntrySerializer(many=True, required=False, help_text="Others stay as they are.")
    notes = NoteEntrySerializer(many=True, required=False, help_text="Others stay as they are.")
    broader = ConceptKey(many=True, required=False, help_text="Replaces the list.")
    related = ConceptKey(many=True, required=False, help_text="Replaces the list.")


class NewConceptSerializer(ConceptEditSerializer):
    thesaurus = ThesaurusKey(
        required=False, help_text="By default its broader concept's, or `local`."
    )
    uri = serializers.CharField(required=False, allow_blank=True)


class MergeSerializer(serializers.Serializer):
    into = ConceptKey(help_text="The concept to keep.")


class MoveSerializer(serializers.Serializer):
    broader = ConceptKey(allow_null=True, help_text="Null moves it to the top.")
    leaving = ConceptKey(required=False, help_text="One broader concept to leave; by default all.")


class DeprecateSerializer(serializers.Serializer):
    replaced_by = ConceptKey(required=False, allow_null=True)


class LinkSerializer(serializers.Serializer):
    node = NodeKey()


def as_edit(values: dict[str, Any]) -> ConceptEdit:
    entries = {
        name: [Entry(**each) for each in values.get(name, [])] for name in ("terms", "notes")
    }
    return ConceptEdit(**{**values, **entries})
