from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.urls import URLPattern, reverse
from django.utils.html import format_html
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from thesaurus.admin.base import WorkbenchAdmin, access_to, attempt, curator, key_in, require
from thesaurus.admin.history import SHOWN_DIFFERENCES
from thesaurus.admin.thesaurus_forms import DeriveForm, ImportForm, SettingsForm
from thesaurus.api.review import differences_file
from thesaurus.concepts.visibility import counted_thesauri
from thesaurus.curation import thesauri
from thesaurus.exchange.exporter import EXPORT_FORMATS
from thesaurus.exchange.uploads import import_upload
from thesaurus.models import Thesaurus
from thesaurus.review.quality import quality_report

SHOWN = 30
SHOWN_FLAWS = 100


@admin.register(Thesaurus)
class ThesaurusAdmin(WorkbenchAdmin):
    change_list_template = "admin/thesaurus/thesauri.html"
    list_display = ["name", "title", "concept_list", "expands_by_default"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Thesaurus]:
        return counted_thesauri(access_to(request))

    @admin.display(description=_("concepts"))
    def concept_list(self, thesaurus: Any) -> str:
        url = reverse("admin:thesaurus_concept_changelist", query={"thesaurus": thesaurus.pk})
        return format_html('<a href="{}">{}</a>', url, f"{thesaurus.concept_count:,}")

    def get_urls(self) -> list[URLPattern]:
        return [
            self.route("import/", self.import_view, "import"),
            self.route("derive/", self.derive_view, "derive"),
            self.route("derive/documents/", self.pick_document_view, "pick_document"),
            self.route("<int:key>/quality/", self.quality_view, "quality"),
            *super().get_urls(),
        ]

    def changeform_view(
        self, request: HttpRequest, object_id: str | None = None, *args: Any, **options: Any
    ) -> HttpResponse:
        thesaurus = None if object_id is None else self.find(request, object_id)
        may_edit = (self.has_change_permission if thesaurus else self.has_add_permission)(request)
        require(may_edit or (thesaurus is not None and request.method != "POST"))
        access = access_to(request)
        initial = thesauri.settings_of(thesaurus) if thesaurus else {"collections": []}
        seen = access.collections().filter(pk__in=initial["collections"])
        initial["collections"] = list(seen.values_list("pk", flat=True))
        form = SettingsForm(_sent(request), access=access, initial=initial)

        def save(_values: dict[str, Any]) -> Thesaurus:
            if thesaurus is None:
                return thesauri.create_thesaurus(curator(request), form.settings(False))
            return thesauri.change_settings(curator(request), thesaurus, form.settings(True))

        if saved := attempt(form, save):
            self.message_user(request, gettext("Saved “%s”.") % saved)
            return redirect("admin:thesaurus_thesaurus_change", saved.pk)
        return self.page(
            request,
            "thesaurus.html",
            title=str(thesaurus or gettext("Add thesaurus")),
            thesaurus=thesaurus,
            form=form,
            may_edit=may_edit,
            formats=EXPORT_FORMATS,
        )

    def delete_view(self, request: HttpRequest, object_id: str, *args: Any, **options: Any) -> Any:
        thesaurus = self.find(request, object_id)
        require(self.has_delete_permission(request))
        form, name = forms.Form(_sent(request)), str(thesaurus)
        if attempt(form, lambda _values: thesauri.delete_thesaurus(curator(request), thesaurus)):
            self.message_user(request, gettext("Deleted “%s”.") % name)
            return redirect("admin:thesaurus_thesaurus_changelist")
        return self.page(
            request,
            "act.html",
            title=gettext("Delete “%s”") % name,
            explanation=gettext(
                "It goes to the trash with its history, and can be restored for 30 days."
            ),
            button=gettext("Delete"),
            form=form,
            back=reverse("admin:thesaurus_thesaurus_change", args=[thesaurus.pk]),
        )

    def history_view(self, request: HttpRequest, object_id: str, *args: Any, **options: Any) -> Any:
        history = reverse("admin:thesaurus_change_changelist")
        return redirect(f"{history}?thesaurus={self.find(request, object_id).pk}")

    def import_view(self, request: HttpRequest) -> Any:
        require(self.has_add_permission(request))
        form = ImportForm(
            _sent(request),
            request.FILES or None,
            initial={"name": request.GET.get("name")},
            label_suffix="",
        )
        pressed = request.POST
        mode: dict[str, Any] = {
            "dry_run": "dry_run" in pressed or "download" in pressed,
            "stores_only_new": "preview" in pressed,
        }
        report = attempt(form, lambda values: import_upload(curator(request), **mode, **values))
        if report and "download" in pressed:
            return differences_file(report.differences, report.name)
        title = gettext("Import a thesaurus")
        return self.page(
            request, "import.html", title=title, form=form, report=report, shown=SHOWN_DIFFERENCES
        )

    def derive_view(self, request: HttpRequest) -> HttpResponse:
        require(self.has_add_permission(request))
        initial = {"document": key_in(request.GET.get("document"))}
        form = DeriveForm(_sent(request), access=access_to(request), initial=initial)
        if made := attempt(
            form, lambda values: thesauri.derive_thesaurus(curator(request), **values)
        ):
            self.message_user(request, gettext("Made “%s” from the outline.") % made)
            return redirect("admin:thesaurus_thesaurus_change", made.pk)
        return self.page(
            request,
            "act.html",
            title=gettext("Derive a thesaurus from an outline"),
            explanation=gettext(
                "Each node of the document's outline becomes a concept, under that of its parent. "
                "A concept is seen only by those who may see its node."
            ),
            button=gettext("Derive"),
            form=form,
            back=reverse("admin:thesaurus_thesaurus_changelist"),
        )

    def pick_document_view(self, request: HttpRequest) -> HttpResponse:
        require(self.has_add_permission(request))
        typed = request.GET.get("term", "").replace("\0", "")
        found = access_to(request).documents().filter(name__icontains=typed)
        names = found.values_list("pk", "name")[:SHOWN]
        return JsonResponse({"results": [{"id": str(key), "text": name} for key, name in names]})

    def quality_view(self, request: HttpRequest, key: int) -> HttpResponse:
        thesaurus = self.find(request, key)
        return self.page(
            request,
            "quality.html",
            title=gettext("Quality of “%s”") % thesaurus,
            thesaurus=thesaurus,
            report=quality_report(thesaurus, access_to(request), SHOWN_FLAWS),
        )


def _sent(request: HttpRequest) -> Any:
    return request.POST if request.method == "POST" else None
