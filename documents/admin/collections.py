"""Collections, and who may read how much of them."""

from typing import Any

from django import forms
from django.contrib import admin, messages
from django.db.models import Count, QuerySet
from django.http import HttpRequest
from django.utils.html import format_html_join
from django.utils.text import Truncator
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from documents.access.rules import Access
from documents.models import Collection, Grant, OutlineNode

EXAMPLE_DOCUMENTS = 5
EXAMPLE_LEVELS = 6


class GrantForm(forms.ModelForm):
    def clean(self) -> dict[str, Any]:
        cleaned = super().clean() or {}
        subtrees = cleaned.get("subtrees") or []
        # Choosing subtrees and forgetting the box must not grant the whole collection.
        cleaned["subtrees_only"] = bool(cleaned.get("subtrees_only") or subtrees)
        self.instance.subtrees_only = cleaned["subtrees_only"]
        collection = cleaned.get("collection")
        for node in subtrees:
            if node.element is None:
                self.add_error("subtrees", gettext("“%s” is a dummy. Choose its parent.") % node)
            elif collection and node.document.collection_id != collection.pk:
                self.add_error("subtrees", gettext("“%s” is in another collection.") % node)
        return cleaned


class GrantInline(admin.StackedInline):
    model = Grant
    form = GrantForm
    extra = 0
    autocomplete_fields = ["subtrees"]
    fields = ["group", "max_level", "subtrees", "subtrees_only"]

    def formfield_for_manytomany(self, db_field: Any, request: HttpRequest, **options: Any) -> Any:
        options["queryset"] = Access.for_user(request.user).nodes()
        return super().formfield_for_manytomany(db_field, request, **options)


@admin.register(Collection)
class CollectionAdmin(admin.ModelAdmin):
    list_display = ["name", "is_public", "document_count"]
    search_fields = ["name"]
    inlines = [GrantInline]

    def get_readonly_fields(self, request: HttpRequest, collection: Any = None) -> list[str]:
        return ["levels"] if collection else []

    @admin.display(description=_("Examples of each level"))
    def levels(self, collection: Collection) -> str:
        """A grant asks for a level's number, and people know their levels by what is on them."""
        documents = collection.documents.order_by("pk").values_list("pk", flat=True)
        nodes = OutlineNode.objects.filter(
            document__in=list(documents[:EXAMPLE_DOCUMENTS]), element__isnull=False
        )
        rows = []
        for level in range(EXAMPLE_LEVELS):
            if labels := nodes.filter(level=level).values_list("label", flat=True)[:3]:
                shown = " · ".join(Truncator(label).chars(35) for label in labels)
                rows.append((gettext("Level %d") % level, shown))
        return format_html_join("", "<div><b>{}</b>: {}</div>", rows) or "–"

    def get_queryset(self, request: HttpRequest) -> QuerySet[Collection]:
        """Or a reader could widen their own grant."""
        whole = Access.for_user(request.user).whole_collections()
        return whole.annotate(document_count=Count("documents")).order_by("name")

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        super().save_related(request, form, formsets, change)
        if form.instance.is_public and form.instance.grants.exists():
            warning = gettext(
                "“%s” is public, so its grants limit nobody. Clear “Public” to apply them."
            )
            self.message_user(request, warning % form.instance, messages.WARNING)

    @admin.display(description=_("documents"), ordering="document_count")
    def document_count(self, collection: Any) -> int:
        return collection.document_count
