"""Collections, and who may read how much of them."""

from typing import Any

from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.db.models import Count, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import URLPattern, path
from django.utils.html import format_html_join
from django.utils.text import Truncator
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from documents.access.grants import limited_readers
from documents.access.levels import ordered_kinds
from documents.access.rules import Access
from documents.admin.grants import GrantInline, drafted_readers, preview_context
from documents.models import Collection, OutlineNode

EXAMPLE_DOCUMENTS = 5
EXAMPLE_LEVELS = 6


@admin.register(Collection)
class CollectionAdmin(admin.ModelAdmin):
    list_display = ["name", "is_public", "document_count"]
    search_fields = ["name"]
    inlines = [GrantInline]

    def get_readonly_fields(self, request: HttpRequest, collection: Any = None) -> list[str]:
        # Or someone could show themselves the restricted parts.
        fixed = [] if Access.for_user(request.user).is_unlimited else ["shows_restricted"]
        return fixed + (["levels"] if collection else [])

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view(require_POST(self.preview))
        preview = path("<int:pk>/preview/", view, name="documents_collection_preview")
        return [preview, *super().get_urls()]

    def render_change_form(
        self, request: HttpRequest, context: Any, *rest: Any, **more: Any
    ) -> Any:
        if collection := more.get("obj"):
            access = Access.for_user(request.user)
            context |= preview_context(collection, limited_readers(collection), access)
            context["level_names"] = ordered_kinds(access.documents().filter(collection=collection))
        return super().render_change_form(request, context, *rest, **more)

    def preview(self, request: HttpRequest, pk: int) -> HttpResponse:
        """Takes the change form as it stands, and saves nothing."""
        collection = get_object_or_404(self.get_queryset(request), pk=pk)
        if not self.has_change_permission(request, collection):
            raise PermissionDenied
        form = self.get_form(request, collection, change=True)(request.POST, instance=collection)
        errors = list(form.errors.values())
        inline = GrantInline(Collection, self.admin_site)
        if inline.has_change_permission(request, collection):
            grants = inline.get_formset(request, collection)(request.POST, instance=collection)
            errors += [
                grants.non_form_errors(),
                *(one for row in grants.errors for one in row.values()),
            ]
        else:
            grants = None
        context: dict[str, Any] = {"problems": [text for some in errors for text in some]}
        if not context["problems"]:
            readers = (
                limited_readers(collection)
                if grants is None
                else drafted_readers(collection, grants)
            )
            context = preview_context(collection, readers, Access.for_user(request.user))
        return render(request, "admin/documents/collection/coverage.html", context)

    @admin.display(description=_("Examples of each level"))
    def levels(self, collection: Collection) -> str:
        """A grant asks for a level's number, and people know their levels by what is on them."""
        documents = collection.documents.order_by("pk").values_list("pk", flat=True)
        nodes = OutlineNode.objects.filter(
            document__in=list(documents[:EXAMPLE_DOCUMENTS]),
            element__isnull=False,
            is_restricted=False,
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
        readers, keeper = limited_readers(form.instance), Access.for_user(request.user)
        previews = preview_context(form.instance, readers, keeper)["previews"]
        for warning in dict.fromkeys(text for one in previews for text in one["warnings"]):
            self.message_user(request, warning, messages.WARNING)

    @admin.display(description=_("documents"), ordering="document_count")
    def document_count(self, collection: Any) -> int:
        return collection.document_count
