"""Outline nodes, as a curator meets them: to give them synonyms and to name dummies."""

from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import Prefetch, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from core.analysis.words import name_key
from core.database import starts_with
from documents.models import NodeKind, NodeName, OutlineNode
from documents.storage.transactions import writing
from thesaurus.admin.base import (
    UnlistedFilter,
    WorkbenchAdmin,
    access_to,
    attempt,
    curator,
    key_in,
    require,
)
from thesaurus.admin.fields import PastedTerms, PickingForm, concepts_field, language_field
from thesaurus.concepts.si import node_si_records
from thesaurus.concepts.visibility import visible_concepts
from thesaurus.curation import nodes
from thesaurus.models import NodeLink, Term, TermKind

SHOWN_CHILDREN = 50


class NodeForm(PickingForm):
    label = forms.CharField(
        label=_("Name of this dummy"),
        required=False,
        help_text=_("Leave empty to repeat the label of its parent."),
    )
    synonyms = PastedTerms(label=_("Add synonyms"), required=False)
    language = language_field()
    concepts = concepts_field(
        _("Linked concepts"), help_text=_("The terms of a linked concept find this node.")
    )


class DocumentFilter(UnlistedFilter):
    parameter_name = "in"

    def queryset(self, request: HttpRequest, queryset: Any) -> Any:
        return queryset.filter(tree_id=key_in(self.value()))


class KindFilter(admin.SimpleListFilter):
    title = _("kind")
    parameter_name = "kind"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        return [
            *((str(kind.value), kind.label) for kind in NodeKind),
            ("linked", _("with a concept")),
        ]

    def queryset(self, request: HttpRequest, queryset: Any) -> Any:
        if self.value() == "linked":
            return queryset.filter(pk__in=NodeLink.objects.values("node"))
        return queryset.filter(dummy_id=key_in(self.value())) if self.value() else queryset


@admin.register(OutlineNode)
class OutlineNodeAdmin(WorkbenchAdmin):
    list_display = ["label", "synonyms", "in_document", "level", "kind"]
    list_filter = [KindFilter, DocumentFilter]
    ordering = ["tree_id", "lft"]
    sortable_by = ()
    search_fields = ["label"]
    search_help_text = _("The start of a label, a code or a synonym.")

    def get_queryset(self, request: HttpRequest) -> QuerySet[OutlineNode]:
        links = NodeLink.objects.prefetch_related("concept__terms")
        return access_to(request).nodes().prefetch_related("document", Prefetch("links", links))

    def get_search_results(self, request: HttpRequest, queryset: Any, search_term: str) -> Any:
        if not search_term.strip():
            return queryset, False
        key = name_key(search_term)
        if not key:
            return queryset.none(), False
        named = NodeName.objects.filter(starts_with("key", key)).values("node")
        concepts = Term.objects.filter(starts_with("key", key)).values("concept")
        linked = NodeLink.objects.filter(concept__in=concepts).values("node")
        return queryset.filter(pk__in=named.union(linked)), False

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return _may_curate(request) or super().has_view_permission(request, obj)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return _may_curate(request)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    @admin.display(description=_("synonyms"))
    def synonyms(self, node: OutlineNode) -> str:
        terms = (term for link in node.links.all() for term in link.concept.terms.all())
        shown = (term.text for term in terms if term.kind != TermKind.HIDDEN)
        return "; ".join(list(dict.fromkeys(text for text in shown if text != node.label))[:5])

    @admin.display(description=_("document"))
    def in_document(self, node: OutlineNode) -> str:
        return node.document.name

    @admin.display(description=_("kind"))
    def kind(self, node: OutlineNode) -> str:
        return node.get_dummy_id_display()

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **options: Any) -> Any:
        node, access = self.find(request, object_id), access_to(request)
        require(_may_curate(request) or request.method != "POST")
        concepts = list(visible_concepts(access).filter(links__node=node).order_by("pk"))
        form = NodeForm(
            request.POST if request.method == "POST" else None,
            concepts=visible_concepts(access),
            initial={"label": node.label if node.is_renamed else "", "concepts": concepts},
        )
        # What the page showed is sent back with it, so that only the curator's own changes apply.
        form.fields["label"].show_hidden_initial = form.fields["concepts"].show_hidden_initial = (
            True
        )
        if not node.is_dummy:
            del form.fields["label"]
        if attempt(form, lambda values: _save(request, node, form)):
            self.message_user(request, gettext("Saved. Searches use it from now on."))
            return redirect(request.path)
        tree = access.nodes().filter(tree_id=node.tree_id).order_by("lft")
        below = tree.filter(level=node.level + 1, lft__range=(node.lft, node.rght))
        return self.page(
            request,
            "node.html",
            title=node.label,
            node=node,
            form=form,
            may_edit=_may_curate(request),
            ancestors=tree.filter(lft__lt=node.lft, rght__gt=node.rght),
            children=below[:SHOWN_CHILDREN],
            child_count=below.count(),
            concepts=[(concept, node_si_records(node, [concept])) for concept in concepts],
        )

    def history_view(self, request: HttpRequest, *args: Any, **options: Any) -> HttpResponse:
        return redirect("admin:thesaurus_change_changelist")


def _may_curate(request: HttpRequest) -> bool:
    return request.user.has_perm("thesaurus.change_concept")


def _save(request: HttpRequest, node: OutlineNode, form: NodeForm) -> None:
    user, values = curator(request), form.cleaned_data
    shown = {key_in(key) for key in request.POST.getlist("initial-concepts")}
    with writing():
        if "label" in form.changed_data:
            nodes.name_dummy(user, node, values["label"])
        for concept in values["concepts"].exclude(pk__in=shown):
            nodes.link_node(user, node, concept)
        for link in node.links.filter(concept__in=shown).exclude(concept__in=values["concepts"]):
            nodes.unlink_node(user, node, link.concept)
        if values["synonyms"]:
            nodes.add_node_synonyms(node, values["synonyms"], values["language"], user)
