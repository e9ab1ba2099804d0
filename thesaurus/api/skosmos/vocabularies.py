"""The vocabularies, and what stands at the top of each."""

from typing import Any

from django.db.models import Count

from thesaurus.api.skosmos.base import CONTEXT, SkosmosRoute, scheme_uri
from thesaurus.concepts import hierarchy
from thesaurus.concepts.visibility import visible_thesauri
from thesaurus.curation.collections import collections_in
from thesaurus.formats.identifiers import COLLECTION
from thesaurus.models import Term


class VocabulariesRoute(SkosmosRoute):
    def answer(self) -> dict[str, Any]:
        thesauri = visible_thesauri(self.access).defer("statements")
        listed = [{"uri": one.name, "id": one.name, "title": str(one)} for one in thesauri]
        return {"vocabularies": listed}


class VocabularyRoute(SkosmosRoute):
    def answer(self) -> dict[str, Any]:
        terms = Term.objects.filter(concept__in=self.concepts.values("pk")).exclude(language="")
        counted = (
            terms.values("language").annotate(count=Count("pk")).order_by("-count", "language")
        )
        languages = [row["language"] for row in counted] or ["en"]
        title, uri = str(self.thesaurus), scheme_uri(self.thesaurus)
        return {
            "id": self.thesaurus.name,
            "title": title,
            "defaultLanguage": "en" if "en" in languages else languages[0],
            "languages": languages,
            "conceptschemes": [{"uri": uri, "type": "skos:ConceptScheme", "prefLabel": title}],
        }


class TypesRoute(SkosmosRoute):
    def answer(self) -> dict[str, Any]:
        return {"types": [{"uri": f"{CONTEXT['skos']}Concept", "label": "Concept"}]}


class TopConceptsRoute(SkosmosRoute):
    def answer(self) -> dict[str, Any]:
        tops = hierarchy.top_concepts(self.thesaurus, self.access).defer("statements")
        concepts = list(tops.annotate(has_children=hierarchy.has_narrower(self.access)))
        uri = scheme_uri(self.thesaurus)
        listed = [
            named
            | {"label": named["prefLabel"], "topConceptOf": uri, "hasChildren": one.has_children}
            for one, named in zip(concepts, self.named(concepts), strict=True)
        ]
        return {"uri": uri, "topconcepts": listed}


class GroupsRoute(SkosmosRoute):
    def answer(self) -> dict[str, Any]:
        groups = collections_in(self.thesaurus, self.access, self.asked["lang"]).values()
        return {
            "groups": [
                {"uri": one.uri, "prefLabel": one.label, "hasMembers": bool(one.count)}
                for one in groups
            ]
        }


class GroupMembersRoute(SkosmosRoute):
    def answer(self) -> dict[str, Any]:
        group = {"identifiers__kind": COLLECTION, "identifiers__value": self.asked["uri"]}
        members = self.named(hierarchy.in_order(self.concepts.filter(**group)))
        return {"members": [member | {"type": ["skos:Concept"]} for member in members]}
