"""Suggested subjects, their training, and curators' decisions on them."""

from django.http import HttpResponseBase
from drf_spectacular.utils import extend_schema
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.database import snapshot
from core.http.parameters import with_page_links
from core.http.responses import file_response
from documents.access.permissions import require_permission
from documents.access.rules import Access
from search.subjects import decisions, parameters
from search.subjects.suggester import find_node, suggest_subjects
from search.subjects.trainer import train_subjects
from thesaurus.concepts.names import find_thesaurus


class SuggestSubjectsRoute(APIView):
    # POST only carries a long text: it changes nothing.
    permission_classes = [AllowAny]

    @extend_schema(request=parameters.SuggestParameters, responses=parameters.SubjectListSchema)
    def post(self, request: Request, id: int) -> Response:
        """The concepts that best describe a text, a document or a node, with the evidence."""
        given = parameters.SuggestParameters.read(request.data)
        with snapshot():
            access = Access.for_user(request.user)
            return Response(suggest_subjects(find_thesaurus(access, str(id)), given, access))


class TrainSubjectsRoute(APIView):
    @extend_schema(request=parameters.TrainingParameters, responses=parameters.TrainingSchema)
    def post(self, request: Request, id: int) -> Response:
        """Learns from the subjects that documents have, and from accepted suggestions."""
        require_permission(request.user, "thesaurus.change_thesaurus")
        access, given = (
            Access.for_user(request.user),
            parameters.TrainingParameters.read(request.data),
        )
        return Response(train_subjects(find_thesaurus(access, str(id)), access, **given))


class SubjectDecisionsRoute(APIView):
    @extend_schema(
        parameters=[parameters.DecisionListParameters],
        responses=parameters.SubjectDecisionListSchema,
    )
    def get(self, request: Request) -> HttpResponseBase:
        """Accepted and rejected subjects, newest first. For curators."""
        require_permission(request.user, decisions.PERMISSION)
        given = parameters.DecisionListParameters.read(request.query_params)
        limit, offset = given["limit"], given["offset"]
        with snapshot():
            access = Access.for_user(request.user)
            if given["format"] == "csv":
                return file_response(decisions.export_accepted(access))
            found = decisions.visible_decisions(access)
            results = list(map(decisions.describe_decision, found[offset : offset + limit]))
            answer = {"count": found.count(), "results": results}
        return Response(with_page_links(answer, request, limit, offset))

    @extend_schema(
        request=parameters.DecisionParameters, responses={201: parameters.SubjectDecisionSchema}
    )
    def post(self, request: Request) -> Response:
        """Accepts or rejects a concept as the subject of a document or node."""
        require_permission(request.user, decisions.PERMISSION)
        access, given = (
            Access.for_user(request.user),
            parameters.DecisionParameters.read(request.data),
        )
        node, author = find_node(given, access), request.user.get_username()
        decision = decisions.decide(node, given["concept"], given["accepted"], access, author)
        return Response(decisions.describe_decision(decision), status=201)


class SubjectDecisionRoute(APIView):
    @extend_schema(responses={204: None})
    def delete(self, request: Request, pk: int) -> Response:
        """Undoes a decision."""
        require_permission(request.user, decisions.PERMISSION)
        decisions.undo_decision(pk, Access.for_user(request.user))
        return Response(status=204)
