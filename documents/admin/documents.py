from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from documents.access.rules import Access
from documents.admin.uploads import import_page
from documents.importer.removal import discard_document
from documents.models import Document


@admin.register(Document)
class DocumentAdmin(admin.ModelAdmin):
    """The XML is changed in the reader, so every field here is for reading."""

    list_display = ["name", "title", "collection", "outline", "dummies", "version", "changed_at"]
    list_filter = [("collection", admin.RelatedOnlyFieldListFilter)]
    list_select_related = ["collection"]
    search_fields = ["name", "title"]
    fields = readonly_fields = (
        *("name", "title", "collection", "outline", "element_count", "node_count", "height"),
        *("dummies", "restricted_count", "version", "changed_at", "files"),
    )

    def get_queryset(self, request: HttpRequest) -> QuerySet[Document]:
        return Access.for_user(request.user).whole_documents()

    def add_view(
        self, request: HttpRequest, form_url: str = "", extra_context: Any = None
    ) -> HttpResponse:
        return import_page(self, request)

    def has_change_permission(self, request: HttpRequest, obj: Document | None = None) -> bool:
        return False

    @admin.display(description=_("outline profile"))
    def outline(self, document: Document) -> str:
        address = reverse("admin:documents_savedprofile_for_document", args=[document.pk])
        return format_html('<a href="{}">{}</a>', address, document.profile["name"])

    @admin.display(description=_("dummy nodes"))
    def dummies(self, document: Document) -> str:
        share = f"{document.dummy_share:.0%}"
        return _("%s, more than advised") % share if document.has_too_many_dummies else share

    @admin.display(description=_("DTD and entity files"))
    def files(self, document: Document) -> str:
        return ", ".join(document.attachments.values_list("name", flat=True)) or "–"

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        """Django's own would list every partition."""
        names = [document.name for document in objs]
        return names, {Document._meta.verbose_name_plural: len(names)}, set(), []

    def delete_model(self, request: HttpRequest, obj: Document) -> None:
        discard_document(obj, request.user.get_username(), purge="purge" in request.POST)

    def delete_queryset(self, request: HttpRequest, queryset: QuerySet[Document]) -> None:
        for document in queryset:
            self.delete_model(request, document)
