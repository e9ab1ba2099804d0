from functools import cached_property
from typing import Any

from django.db.models import Exists, OuterRef, Prefetch, QuerySet
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from documents.access.rules import Access
from thesaurus.api.base import Brief, ConceptKey, NodeKey, NoteKindField, ThesaurusKey
from thesaurus.api.terms import TermEditSerializer, TermSerializer
from thesaurus.concepts.labels import in_language
from thesaurus.concepts.replacements import replacements
from thesaurus.concepts.si import si_records
from thesaurus.concepts.visibility import count_of, of_visible_concept, visible_concepts
from thesaurus.curation.collections import collections_in
from thesaurus.curation.concepts import ConceptEdit
from thesaurus.curation.parts import Entry
from thesaurus.formats.identifiers import (
    COLLECTION,
    MAPPING_KINDS,
    NOTATION,
    mappings_of,
    values_of,
)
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


class MappingSerializer(serializers.Serializer):
    kind = serializers.ChoiceField(MAPPING_KINDS)
    uri = serializers.CharField()


class GroupSerializer(serializers.Serializer):
    """A SKOS collection."""

    uri = serializers.CharField()
    label = serializers.CharField()  # type: ignore[assignment]
    count = serializers.IntegerField(help_text="`concepts/?group=` lists its members.")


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
    notations = serializers.SerializerMethodField()
    mappings = serializers.SerializerMethodField()
    groups = serializers.SerializerMethodField()
    replacements = serializers.SerializerMethodField(help_text="`replaced_by` and any others.")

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
            *("notations", "mappings", "groups", "replacements"),
        ]

    @cached_property
    def _groups(self) -> dict[int, Any]:
        """By thesaurus, read once for a whole page of concepts."""
        return {}

    def get_notations(self, concept: Concept) -> list[str]:
        return values_of(concept.statements, NOTATION)

    @extend_schema_field(MappingSerializer(many=True))
    def get_mappings(self, concept: Concept) -> Any:
        return mappings_of(concept.statements)

    @extend_schema_field(GroupSerializer(many=True))
    def get_groups(self, concept: Concept) -> Any:
        uris = values_of(concept.statements, COLLECTION)
        view, known = self.context["view"], self._groups
        if uris and concept.thesaurus_id not in known:
            known[concept.thesaurus_id] = collections_in(
                concept.thesaurus, view.access, view.language
            )
        own = known.get(concept.thesaurus_id, {})
        return GroupSerializer([own[uri] for uri in uris if uri in own], many=True).data

    @extend_schema_field(Brief(many=True))
    def get_replacements(self, concept: Concept) -> Any:
        view = self.context["view"]
        return Brief(in_language(replacements(concept, view.access), view.language), many=True).data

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
    notations = serializers.ListField(
        child=serializers.CharField(), required=False, help_text="Replaces the list."
    )
    mappings = MappingSerializer(many=True, required=False, help_text="Replaces the list.")
    groups = serializers.ListField(
        child=serializers.CharField(),
        required=False,
        help_text="SKOS collections, by URI or label; a new label makes one. Replaces the list.",
    )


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
    also = ConceptKey(many=True, required=False, help_text="Further replacements.")


class LinkSerializer(serializers.Serializer):
    node = NodeKey()


def as_edit(values: dict[str, Any]) -> ConceptEdit:
    entries = {
        name: [Entry(**each) for each in values.get(name, [])] for name in ("terms", "notes")
    }
    return ConceptEdit(**{**values, **entries})
