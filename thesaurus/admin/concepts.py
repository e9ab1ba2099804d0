from functools import partial
from typing import Any

from django.contrib import admin
from django.contrib.admin.views.main import ORDER_VAR, ChangeList
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.urls import URLPattern, reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from thesaurus.admin.base import (
    ThesaurusFilter,
    UnlistedFilter,
    WorkbenchAdmin,
    access_to,
    attempt,
    concept_url,
    curator,
    key_in,
    require,
)
from thesaurus.admin.concept_acts import ACTS, Act, Delete
from thesaurus.admin.concept_form import ConceptForm
from thesaurus.admin.history import told
from thesaurus.concepts import hierarchy
from thesaurus.concepts.completion import find_concepts, matched_name
from thesaurus.concepts.replacements import replacements
from thesaurus.concepts.visibility import visible_changes, visible_concepts
from thesaurus.curation.concepts import create_concept, edit_concept
from thesaurus.models import Concept, Relation, RelationKind, TermKind

SHOWN = 30
RECENT_CHANGES = 5


class BroaderFilter(UnlistedFilter):
    parameter_name = "under"

    def queryset(self, request: HttpRequest, queryset: Any) -> Any:
        above = visible_concepts(access_to(request)).filter(pk=key_in(self.value()))
        below = Relation.objects.filter(target__in=above, kind=RelationKind.BROADER)
        return queryset.filter(pk__in=below.values("source"))


class StatusFilter(admin.SimpleListFilter):
    title = _("status")
    parameter_name = "status"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        return [("current", _("in use")), ("deprecated", _("deprecated"))]

    def queryset(self, request: HttpRequest, queryset: Any) -> Any:
        status = self.value()
        return queryset.filter(is_deprecated=status == "deprecated") if status else queryset


class ConceptList(ChangeList):
    def get_queryset(self, request: HttpRequest, exclude_parameters: Any = None) -> Any:
        found = super().get_queryset(request, exclude_parameters)
        found = found.select_related("thesaurus").defer("statements", "thesaurus__statements")
        found = found.prefetch_related("terms")
        if self.query.strip():
            return find_concepts(self.query, found)
        return found if ORDER_VAR in self.params else hierarchy.in_order(found)


@admin.register(Concept)
class ConceptAdmin(WorkbenchAdmin):
    list_display = ["label", "other_terms", "in_thesaurus", "status"]
    list_filter = [ThesaurusFilter, StatusFilter, BroaderFilter]
    search_fields = ["label"]
    search_help_text = _("Finds preferred terms and synonyms.")

    def get_queryset(self, request: HttpRequest) -> QuerySet[Concept]:
        return visible_concepts(access_to(request))

    def get_changelist(self, request: HttpRequest, **options: Any) -> type[ChangeList]:
        return ConceptList

    def get_search_results(self, request: HttpRequest, queryset: Any, search_term: str) -> Any:
        """`ConceptList` searches, after the admin has put its own order on the list."""
        return queryset, False

    @admin.display(description=_("synonyms"))
    def other_terms(self, concept: Concept) -> str:
        terms = [term.text for term in concept.terms.all() if term.kind == TermKind.SYNONYM]
        return "; ".join([*terms[:5], "…"] if len(terms) > 5 else terms)

    @admin.display(description=_("thesaurus"))
    def in_thesaurus(self, concept: Concept) -> str:
        return concept.thesaurus.name

    @admin.display(description=_("status"))
    def status(self, concept: Concept) -> str:
        return gettext("deprecated") if concept.is_deprecated else gettext("in use")

    def get_urls(self) -> list[URLPattern]:
        acts = [
            self.route(f"<int:key>/{name}/", partial(self.act_view, act=act), name)
            for name, act in ACTS.items()
        ]
        return [self.route("pick/", self.pick_view, "pick"), *acts, *super().get_urls()]

    def pick_view(self, request: HttpRequest) -> HttpResponse:
        """Feeds the autocomplete fields, in the format of the admin's own."""
        require(self.has_view_or_change_permission(request))
        concepts = self.get_queryset(request).filter(is_deprecated=False)
        if thesaurus := key_in(request.GET.get("thesaurus")):
            concepts = concepts.filter(thesaurus=thesaurus)
        typed = request.GET.get("term", "")
        found = find_concepts(typed, concepts) if typed.strip() else hierarchy.in_order(concepts)
        start = min(max(key_in(request.GET.get("page")) - 1, 0), 10**6) * SHOWN
        page = list(found.prefetch_related("terms", "thesaurus")[start : start + SHOWN + 1])
        results = [
            {
                "id": str(concept.pk),
                "text": matched_name(typed, concept)
                + ("" if thesaurus else f" ({concept.thesaurus.name})"),
            }
            for concept in page[:SHOWN]
        ]
        return JsonResponse({"results": results, "pagination": {"more": len(page) > SHOWN}})

    def changeform_view(
        self, request: HttpRequest, object_id: str | None = None, *args: Any, **options: Any
    ) -> HttpResponse:
        concept = None if object_id is None else self.find(request, object_id)
        may_edit = (self.has_change_permission if concept else self.has_add_permission)(request)
        require(may_edit or (concept is not None and request.method != "POST"))
        form = ConceptForm(request, access_to(request), concept)

        def save(values: dict[str, Any]) -> Concept:
            if concept is None:
                return create_concept(curator(request), form.edit(), values.get("thesaurus"))
            return edit_concept(curator(request), concept, form.edit(), values["version"])

        if saved := attempt(form, save):
            return self._after_saving(request, saved)
        return self.page(
            request,
            "concept_form.html",
            title=concept.label if concept else gettext("Add concept"),
            form=form,
            may_edit=may_edit,
            **(_surroundings(request, concept) if concept else {}),
        )

    def _after_saving(self, request: HttpRequest, concept: Concept) -> HttpResponse:
        self.message_user(request, gettext("Saved “%s”. Searches use it from now on.") % concept)
        if "_addanother" in request.POST:
            adding = reverse("admin:thesaurus_concept_add")
            return redirect(f"{adding}?thesaurus={concept.thesaurus_id}")
        if "_save" in request.POST:
            return redirect("admin:thesaurus_concept_changelist")
        return redirect(concept_url(concept.pk))

    def act_view(self, request: HttpRequest, key: int | str, act: type[Act]) -> HttpResponse:
        concept = self.find(request, key)
        require(
            (self.has_delete_permission if act is Delete else self.has_change_permission)(request)
        )
        form = act(request, access_to(request), concept)
        if result := attempt(form, partial(form.carry_out, curator(request))):
            self.message_user(request, act.done % concept.label)
            if isinstance(result, Concept):
                return redirect(concept_url(result.pk))
            return redirect("admin:thesaurus_concept_changelist")
        return self.page(
            request,
            "act.html",
            title=act.title % concept.label,
            explanation=act.explanation,
            button=act.button,
            form=form,
            back=concept_url(concept.pk),
        )

    def delete_view(self, request: HttpRequest, object_id: str, *args: Any, **options: Any) -> Any:
        return self.act_view(request, object_id, Delete)

    def history_view(self, request: HttpRequest, object_id: str, *args: Any, **options: Any) -> Any:
        history = reverse("admin:thesaurus_change_changelist")
        return redirect(f"{history}?about={self.find(request, object_id).pk}")


def _surroundings(request: HttpRequest, concept: Concept) -> dict[str, Any]:
    access = access_to(request)
    narrower = hierarchy.narrower_of(concept, access)
    changes = visible_changes(access).filter(subjects__concept=concept)[:RECENT_CHANGES]
    return {
        "concept": concept,
        "is_stale": request.POST.get("version", str(concept.version)) != str(concept.version),
        "replacements": replacements(concept, access),
        "paths": hierarchy.paths_to(concept, access),
        "narrower": narrower[:SHOWN],
        "narrower_count": narrower.count(),
        "nodes": access.nodes().filter(links__concept=concept).select_related("document")[:SHOWN],
        "changes": told(request, changes),
    }
