"""Collections, and who may read how much of them."""

from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import Count, QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from documents.access import Access
from documents.models import Collection, Grant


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

    def get_queryset(self, request: HttpRequest) -> QuerySet[Collection]:
        """Or a reader could widen their own grant."""
        whole = Access.for_user(request.user).whole_collections()
        return whole.annotate(document_count=Count("documents")).order_by("name")

    @admin.display(description=_("documents"), ordering="document_count")
    def document_count(self, collection: Any) -> int:
        return collection.document_count
