"""The suggestions of Annif's REST API, version 1. A thesaurus is a project."""

from collections.abc import Mapping
from typing import Any

from django.db.models import Q
from django.urls import re_path
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from core.database import snapshot
from core.http.cors import ForeignRoute
from core.http.parameters import Parameters
from documents.access.rules import Access
from search.subjects.parameters import MOST_SUGGESTIONS
from search.subjects.suggester import Suggester, usable_model
from search.subjects.vocabulary import SubjectVocabulary
from thesaurus.concepts.names import find_thesaurus
from thesaurus.concepts.visibility import counted_thesauri
from thesaurus.models import Thesaurus

MOST_IN_BATCH = 32


class Options(Parameters):
    limit = serializers.IntegerField(default=10, min_value=1)
    threshold = serializers.FloatField(default=0, min_value=0, max_value=1)
    language = serializers.CharField(default="", max_length=35)


class Text(Parameters):
    text = serializers.CharField(allow_blank=True)
    document_id = serializers.CharField(default=None, allow_null=True)


class Batch(Parameters):
    documents = serializers.ListField(child=Text(), min_length=1, max_length=MOST_IN_BATCH)


class InfoRoute(ForeignRoute):
    def get(self, request: Request) -> Response:
        return Response({"title": "Dodi, as Annif's REST API", "version": "1"})


class ProjectsRoute(ForeignRoute):
    def get(self, request: Request) -> Response:
        with snapshot():
            access = Access.for_user(request.user)
            filled = counted_thesauri(access).filter(Q(concept_count__gt=0))
            return Response({"projects": [_project(one, access) for one in filled]})


class ProjectRoute(ForeignRoute):
    def get(self, request: Request, project: str) -> Response:
        with snapshot():
            access = Access.for_user(request.user)
            return Response(_project(find_thesaurus(access, project), access))


class SuggestRoute(ForeignRoute):
    def post(self, request: Request, project: str) -> Response:
        given: Any = request.data
        [answer] = _suggest(request, project, [Text.read(given)], given)
        return Response({"results": answer["results"]})


class BatchRoute(ForeignRoute):
    def post(self, request: Request, project: str) -> Response:
        texts = Batch.read(request.data)["documents"]
        return Response(_suggest(request, project, texts, request.query_params))


def _project(thesaurus: Thesaurus, access: Access) -> dict[str, Any]:
    model, language = usable_model(thesaurus, access), SubjectVocabulary(thesaurus).main_language
    return {
        "project_id": thesaurus.name,
        "name": str(thesaurus),
        "language": language,
        "vocab_language": language,
        "backend": {"backend_id": "dodi"},
        # Clients take this to mean that it can suggest, which it can without training.
        "is_trained": True,
        "modification_time": model and model.trained_at,
    }


def _suggest(
    request: Request, project: str, texts: list[dict[str, Any]], given: Mapping[str, Any]
) -> list[dict[str, Any]]:
    options = Options.read(given)
    limit = min(options["limit"], MOST_SUGGESTIONS)
    with snapshot():
        access = Access.for_user(request.user)
        suggester = Suggester(find_thesaurus(access, project), access)
        return [
            {
                "document_id": text["document_id"],
                "results": [
                    {"notation": None} | {name: found[name] for name in ("uri", "label", "score")}
                    for found in suggester.suggest(text["text"], limit, labels=options["language"])
                    if found["score"] >= options["threshold"]
                ],
            }
            for text in texts
        ]


urlpatterns = [
    re_path(r"^$", InfoRoute.as_view()),
    re_path(r"^projects/?$", ProjectsRoute.as_view()),
    re_path(r"^projects/(?P<project>[^/]+)/?$", ProjectRoute.as_view()),
    re_path(r"^projects/(?P<project>[^/]+)/suggest/?$", SuggestRoute.as_view()),
    re_path(r"^projects/(?P<project>[^/]+)/suggest-batch/?$", BatchRoute.as_view()),
]
