from collections.abc import Iterable
from typing import Any

from django.contrib import admin, messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern
from django.utils.translation import gettext as _

from core.errors import InputError
from thesaurus.admin.base import (
    ListingAdmin,
    ThesaurusFilter,
    UnlistedFilter,
    access_to,
    concept_url,
    curator,
    key_in,
    require,
)
from thesaurus.concepts.visibility import visible_changes, visible_concepts
from thesaurus.curation.descriptions import SHOWN_STEPS, describe
from thesaurus.curation.differences import differences_of
from thesaurus.curation.undo import MAKES_THESAURUS, can_undo, may_undo, undo
from thesaurus.models import Change, Concept

ALL_STEPS = 500
SHOWN_DIFFERENCES = 200


def told(
    request: HttpRequest, changes: Iterable[Change], limit: int = SHOWN_STEPS
) -> list[dict[str, Any]]:
    """What `parts/change.html` shows of each."""
    access, user = access_to(request), curator(request)
    return [
        {
            "change": change,
            "sentences": describe(change, access, limit),
            "can_undo": can_undo(change) and may_undo(user, change),
            "removes_thesaurus": change.action in MAKES_THESAURUS,
            "has_concept": visible_concepts(access).filter(pk=change.concept_id or 0).exists(),
        }
        for change in changes
    ]


class ConceptFilter(UnlistedFilter):
    parameter_name = "about"

    def queryset(self, request: HttpRequest, queryset: Any) -> Any:
        concept = visible_concepts(access_to(request)).filter(pk=key_in(self.value()))
        return queryset.filter(subjects__concept__in=concept)


@admin.register(Change)
class ChangeAdmin(ListingAdmin):
    change_list_template = "admin/thesaurus/history.html"
    list_filter = [ThesaurusFilter, ConceptFilter]
    list_per_page = 30
    show_full_result_count = True
    search_fields = ["label", "author_name"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Change]:
        return visible_changes(access_to(request))

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        may_curate = request.user.has_perm("thesaurus.change_concept")
        return may_curate or super().has_view_permission(request, obj)

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def get_urls(self) -> list[URLPattern]:
        return [self.route("<int:key>/undo/", self.undo_view, "undo"), *super().get_urls()]

    def listed(self, request: HttpRequest, rows: list[Change]) -> dict[str, Any]:
        return {"changes": told(request, rows)}

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **options: Any) -> Any:
        change = self.find(request, object_id)
        [entry] = told(request, [change], ALL_STEPS)
        differences = [] if change.concept_id else differences_of(change, access_to(request))
        if differences:
            entry["sentences"].remove("…")
        listed = {"differences": differences, "shown": SHOWN_DIFFERENCES}
        return self.page(request, "change.html", title=change.label, entry=entry, **listed)

    def undo_view(self, request: HttpRequest, key: int) -> HttpResponse:
        change = self.find(request, key)
        require(may_undo(curator(request), change))
        if request.method != "POST":
            return redirect("admin:thesaurus_change_change", key)
        try:
            undo(curator(request), change)
        except InputError as error:
            self.message_user(request, str(error), messages.ERROR)
        else:
            self.message_user(request, _("The change to “%s” is undone.") % change.label)
            if change.concept_id and Concept.objects.filter(pk=change.concept_id).exists():
                return redirect(concept_url(change.concept_id))
        return redirect("admin:thesaurus_change_changelist")
