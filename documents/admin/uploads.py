"""The import page, and the progress and report of each upload."""

from collections import Counter
from typing import Any

from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from core import limits
from core.errors import InputError
from documents.access.rules import Access
from documents.api.uploads import UploadParameters, start_upload
from documents.classifications.registry import LAYOUTS
from documents.importer.report import DEFAULT_COLLECTION, Outcome
from documents.models import Upload, UploadKind
from documents.profiles.catalogue import available_profiles
from documents.uploads.queue import visible_uploads

FILES_PER_PAGE = 200
# In the order of a report: what needs attention comes first.
OUTCOMES = {
    Outcome.FAILED: _("Failed"),
    Outcome.MISSING: _("Missing"),
    Outcome.TRASHED: _("Moved to the trash"),
    Outcome.RENAMED: _("Renamed"),
    Outcome.IMPORTED: _("Imported"),
    Outcome.REPLACED: _("Replaced"),
    Outcome.SKIPPED: _("Skipped"),
    Outcome.UNCHANGED: _("Unchanged"),
}
# What a link to the form may choose. It may confirm nothing.
_PRESET = {"collection": DEFAULT_COLLECTION, "kind": UploadKind.DOCUMENTS, "more": ""}


def import_page(model_admin: admin.ModelAdmin, request: HttpRequest) -> HttpResponse:
    if not model_admin.has_add_permission(request):
        raise PermissionDenied
    error = None
    if request.method == "POST":
        given = request.POST.copy()
        given.setlist("file", request.FILES.getlist("file"))  # type: ignore[arg-type]
        try:
            return redirect(start_upload(request.user, UploadParameters.read(given)))
        except InputError as refusal:
            error = refusal
    context = {
        **model_admin.admin_site.each_context(request),
        "title": gettext("Import documents"),
        "opts": model_admin.opts,
        "error": error,
        "given": {name: request.GET.get(name, usual) for name, usual in _PRESET.items()}
        | request.POST.dict(),
        "kinds": UploadKind.choices,
        "layouts": LAYOUTS.items(),
        "profiles": sorted(profile.name for profile in available_profiles()),
        "collections": Access.for_user(request.user).whole_collections(),
        "recent": visible_uploads(request.user).defer("report")[:5],
        "most_files": limits.UPLOAD_FILES,
        "most_bytes": limits.UPLOAD_BYTES,
    }
    status = error.status if error else 200
    return TemplateResponse(request, "admin/documents/upload/import.html", context, status=status)


@admin.register(Upload)
class UploadAdmin(admin.ModelAdmin):
    list_display = ["files", "collection", "state", "owner", "made_at"]
    list_select_related = ["owner"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Upload]:
        return visible_uploads(request.user).defer("report")

    def has_view_permission(self, request: HttpRequest, obj: Upload | None = None) -> bool:
        rights = ["documents.add_document", "documents.read_everything"]
        return any(map(request.user.has_perm, rights))

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Upload | None = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Upload | None = None) -> bool:
        may_import = request.user.has_perm("documents.add_document")
        user: Any = request.user
        return may_import and (obj is None or obj.owner_id == user.pk or user.is_superuser)

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        """Django's own would load every chunk. An import that is under way cannot be deleted."""
        names = [str(upload) for upload in objs]
        of_others = any(not self.has_delete_permission(request, upload) for upload in objs)
        lacking = {self.opts.verbose_name} if of_others else set()
        unfinished = [str(upload) for upload in objs if not upload.is_finished]
        return names, {self.opts.verbose_name_plural: len(names)}, lacking, unfinished

    @admin.display(description=_("files"))
    def files(self, upload: Upload) -> str:
        return str(upload)

    @admin.display(description=_("collection"))
    def collection(self, upload: Upload) -> str:
        return upload.options["collection"]

    def change_view(
        self, request: HttpRequest, object_id: str, form_url: str = "", extra_context: Any = None
    ) -> HttpResponse:
        upload = self.get_object(request, object_id)
        if upload is None:
            raise Http404
        order = list(OUTCOMES)
        files = sorted(
            (
                file | {"label": OUTCOMES[file["outcome"]]}
                for file in upload.report.get("files", [])
            ),
            key=lambda file: (order.index(file["outcome"]), not file["warnings"]),
        )
        context = {
            **self.admin_site.each_context(request),
            "title": str(upload),
            "opts": self.opts,
            "upload": upload,
            "counts": Counter(file["label"] for file in files).items(),
            "has_documents": any(file["document"] for file in files),
            # A report keeps only a refusal's words, and these name the option in any language.
            "asks_to_widen": any("--widen-access" in (file["detail"] or "") for file in files),
            "page": Paginator(files, FILES_PER_PAGE).get_page(request.GET.get("p")),
        }
        return TemplateResponse(request, "admin/documents/upload/report.html", context)
