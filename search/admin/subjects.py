"""Where a curator trains suggestions, and goes through the documents that lack subjects."""

from typing import Any

from django.contrib import admin, messages
from django.db.models import Q
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect
from django.urls import URLPattern, reverse
from django.utils.translation import gettext as _

from core.errors import InputError
from documents.access.rules import Access
from documents.models import OutlineNode, SubjectDecision
from search.subjects import decisions
from search.subjects.suggester import Suggester, usable_model
from search.subjects.trainer import train_subjects
from search.subjects.works import text_of
from thesaurus.admin.base import WorkbenchAdmin, access_to, key_in, require
from thesaurus.concepts.names import find_thesaurus
from thesaurus.concepts.visibility import counted_thesauri
from thesaurus.models import Thesaurus

# One for each key from 1 to 9.
SHOWN_SUGGESTIONS = 9
SHOWN_DECISIONS = 50
SHOWN_TEXT = 1_500
_OVERVIEW = "admin:documents_subjectdecision_changelist"


@admin.register(SubjectDecision)
class SubjectAdmin(WorkbenchAdmin):
    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return request.user.has_perm(decisions.PERMISSION)

    has_module_permission = has_view_permission

    def has_add_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    has_change_permission = has_delete_permission = has_add_permission

    def get_urls(self) -> list[URLPattern]:
        return [
            self.route("", self.overview, "changelist"),
            self.route("thesauri/<int:key>/", self.review, "review"),
        ]

    def overview(self, request: HttpRequest) -> HttpResponse:
        require(self.has_view_permission(request))
        access, may_train = access_to(request), request.user.has_perm("thesaurus.change_thesaurus")
        if request.method == "POST":
            try:
                if "train" in request.POST:
                    require(may_train)
                    train_subjects(find_thesaurus(access, request.POST["train"]), access)
                else:
                    decisions.undo_decision(key_in(request.POST.get("undo")), access)
            except InputError as error:
                messages.error(request, str(error))
            return redirect(_OVERVIEW)
        thesauri = counted_thesauri(access).filter(Q(concept_count__gt=0))
        recent = decisions.visible_decisions(access)[:SHOWN_DECISIONS]
        return self.page(
            request,
            "subjects.html",
            title=_("Subjects"),
            thesauri=[(one, usable_model(one, access)) for one in thesauri],
            may_train=may_train,
            decisions=list(map(decisions.describe_decision, recent)),
        )

    def review(self, request: HttpRequest, key: int) -> Any:
        require(self.has_view_permission(request))
        access = access_to(request)
        try:
            return self._review(request, find_thesaurus(access, str(key)), access)
        except InputError as error:
            messages.error(request, str(error))
            return redirect(_OVERVIEW)

    def _review(
        self, request: HttpRequest, thesaurus: Thesaurus, access: Access
    ) -> HttpResponseBase:
        here = reverse("admin:documents_subjectdecision_review", args=[thesaurus.pk])
        if "node" not in request.GET:
            after = access.node(key_in(request.GET["after"])) if "after" in request.GET else None
            if work := decisions.next_without_subjects(access, after):
                return redirect(f"{here}?node={work.node.pk}")
            messages.success(request, _("No further document lacks subjects."))
            return redirect(_OVERVIEW)
        node = access.node(key_in(request.GET["node"]))
        if request.method == "POST":
            _act(request, node, access)
            return redirect(f"{here}?node={node.pk}")
        text = text_of(node, access)
        own = SubjectDecision.objects.filter(document=node.document_id, element=node.source_element)
        decided = {decision.uri: decision for decision in own}
        suggestions = Suggester(thesaurus, access).suggest(text, SHOWN_SUGGESTIONS)
        return self.page(
            request,
            "subject_review.html",
            title=node.label,
            node=node,
            text=text.partition("\n")[2][:SHOWN_TEXT],
            is_cut=len(text) > SHOWN_TEXT,
            rows=[(found, decided.get(found["uri"])) for found in suggestions],
            next_url=f"{here}?after={node.pk}",
        )


def _act(request: HttpRequest, node: OutlineNode, access: Access) -> None:
    given = request.POST
    if "undo" in given:
        decisions.undo_decision(key_in(given["undo"]), access)
    else:
        concept = key_in(given.get("accept") or given.get("reject"))
        decisions.decide(node, concept, "accept" in given, access, request.user.get_username())
