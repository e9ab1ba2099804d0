"""Editing, previewing and applying outline profiles."""

from typing import Any

from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.db.models import Count, Min, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse
from django.urls import URLPattern, path
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from core import limits
from core.errors import InputError
from core.processes.sandbox import run_limited
from documents.access.content import Content
from documents.access.rules import Access
from documents.admin.profile_forms import edited_profile, profile_forms
from documents.importer import apply_profile
from documents.models import Document, SavedProfile
from documents.models.document import ADVISED_DUMMY_SHARE
from documents.outline.field_preview import preview_fields
from documents.outline.preview import preview_outline
from documents.profiles.catalogue import find_profile
from documents.profiles.profile import Profile, shipped_profiles
from documents.revisions.widening import WideningError

PREVIEW_CHARACTERS = 8_000_000


@admin.register(SavedProfile)
class SavedProfileAdmin(admin.ModelAdmin):
    list_display = ["name", "level_names", "is_aligned"]

    @admin.display(description=gettext_lazy("Level names"))
    def level_names(self, saved: SavedProfile) -> str:
        return " › ".join(saved.definition.get("level_names", ()))

    @admin.display(description=gettext_lazy("aligned with dummies"), boolean=True)
    def is_aligned(self, saved: SavedProfile) -> bool:
        return saved.definition.get("aligned", False)

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view(self.for_document)
        name = "documents_savedprofile_for_document"
        return [path("for-document/<int:pk>/", view, name=name), *super().get_urls()]

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        documents = Access.for_user(request.user).whole_documents().order_by()
        used = documents.values_list("applied_profile__name").annotate(Count("pk"), Min("pk"))
        counts = {name: (count, example) for name, count, example in used}
        shipped = [profile.name for profile in shipped_profiles()]
        starts = [
            (name, name in shipped, *counts.get(name, (0, None)))
            for name in dict.fromkeys([*shipped, *sorted(counts)])
        ]
        return super().changelist_view(request, {"starts": starts, "title": _("Outline profiles")})

    def add_view(
        self, request: HttpRequest, form_url: str = "", extra_context: Any = None
    ) -> HttpResponse:
        try:
            start = find_profile(request.GET["from"]) if "from" in request.GET else Profile("")
        except InputError as error:
            raise Http404(error.cause) from None
        return self._edit(request, start)

    def change_view(
        self, request: HttpRequest, object_id: str, form_url: str = "", extra_context: Any = None
    ) -> HttpResponse:
        if (saved := self.get_object(request, object_id)) is None:
            raise Http404
        return self._edit(request, find_profile(saved.name), saved=saved)

    def for_document(self, request: HttpRequest, pk: int) -> HttpResponse:
        document = Access.for_user(request.user).whole_documents().filter(pk=pk).first()
        if document is None:
            raise Http404
        return self._edit(request, Profile.from_json(document.profile), document)

    def _edit(
        self,
        request: HttpRequest,
        start: Profile,
        document: Document | None = None,
        saved: SavedProfile | None = None,
    ) -> HttpResponse:
        may = {
            "apply": request.user.has_perm("documents.change_document"),
            "save": self.has_change_permission(request) or self.has_add_permission(request),
        }
        may |= {"preview": may["apply"] or may["save"], "apply_all": may["apply"] and may["save"]}
        action = request.POST.get("action", "preview")
        if not may.get(action):
            raise PermissionDenied
        access, data = Access.for_user(request.user), request.POST or None
        same_profile = access.whole_documents().filter(applied_profile__name=start.name)
        document = document or same_profile.first()
        form, rules = profile_forms(start, data, document=document and document.pk)
        form.fields["document"].offer(access, form["document"].value(), start.name)  # type: ignore[attr-defined]
        context: dict[str, Any] = {}
        try:
            if data is None:
                context = _preview(start, document, access)
            elif form.is_valid() & rules.is_valid():
                profile, document = edited_profile(form, rules), form.cleaned_data["document"]
                # A profile that fails on the chosen document is neither saved nor applied.
                context = _preview(profile, document, access)
                if action != "preview":
                    return self._carry_out(request, action, profile, document, same_profile)
                # Afresh, without the removed rules and with room for another.
                document_field = form.fields["document"]
                form, rules = profile_forms(profile, document=document and document.pk)
                form.fields["document"] = document_field
        except WideningError as error:
            context |= {"problem": error, "asks_to_widen": True}
        except InputError as error:
            context = {"problem": error}
        context |= {
            "title": _("Outline profile"),
            "opts": self.opts,
            "form": form,
            "rules": rules,
            "may": may,
            "start": start,
            "saved": saved if self.has_delete_permission(request) else None,
            "document_count": same_profile.count(),
        }
        context = self.admin_site.each_context(request) | context
        return TemplateResponse(request, "admin/documents/savedprofile/editor.html", context)

    def _carry_out(
        self,
        request: HttpRequest,
        action: str,
        profile: Profile,
        document: Document | None,
        same_profile: QuerySet[Document],
    ) -> HttpResponse:
        if action == "apply":
            if document is None:
                raise InputError(_("Choose a document."))
            self._apply(request, profile, [document])
            return redirect("admin:documents_savedprofile_for_document", document.pk)
        exists = SavedProfile.objects.filter(name=profile.name).exists()
        if not (self.has_change_permission if exists else self.has_add_permission)(request):
            raise PermissionDenied
        saved, _is_new = SavedProfile.objects.update_or_create(
            name=profile.name, defaults={"definition": profile.to_json()}
        )
        (self.log_change if exists else self.log_addition)(request, saved, "")
        messages.success(request, _("Saved the profile “%s”.") % profile.name)
        if action == "apply_all":
            self._apply(request, profile, list(same_profile))
        return redirect("admin:documents_savedprofile_change", saved.pk)

    def _apply(self, request: HttpRequest, profile: Profile, documents: list[Document]) -> None:
        """Raises what needs confirming, so that the form stays as it was typed."""
        done, refusals = 0, []
        for document in documents:
            try:
                apply_profile(document, profile, "widen_access" in request.POST)
                done += 1
            except WideningError as error:
                refusals.append(error)
            except InputError as error:
                messages.error(request, f"{document.name}: {error.cause}")
        if done:
            news = ngettext(
                "%d document has the new outline.", "%d documents have the new outline.", done
            )
            messages.success(request, news % done)
        if refusals:
            # The tick confirms them all, so each is shown.
            for refusal in refusals[1:]:
                messages.error(request, str(refusal))
            raise refusals[0]


def _preview(profile: Profile, document: Document | None, access: Access) -> dict[str, Any]:
    if document is None:
        return {}
    xml, is_partial = "", False
    for part in Content(document, access).element_xml(None):
        if is_partial := len(xml) > PREVIEW_CHARACTERS:
            break
        xml += part
    preview = run_limited(preview_outline, profile, xml, seconds=limits.XPATH_SECONDS)
    return {
        "document": document,
        "preview": preview,
        "found_fields": run_limited(preview_fields, profile, xml, seconds=limits.XPATH_SECONDS),
        "is_partial": is_partial,
        "dummy_percent": 100 * preview.dummy_share,
        "has_too_many_dummies": preview.dummy_share > ADVISED_DUMMY_SHARE,
    }
