"""Editing and previewing admins' own XSLT."""

from typing import Any

from django import forms
from django.contrib import admin
from django.core.exceptions import PermissionDenied, ValidationError
from django.http import HttpRequest, HttpResponse
from django.template.response import TemplateResponse
from django.urls import URLPattern, path
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.errors import InputError
from core.files.sources import saved_uploads
from documents.access.content import Content
from documents.access.rules import Access
from documents.admin.previews import DocumentField
from documents.models import Document, Stylesheet
from documents.profiles.catalogue import available_profiles
from documents.profiles.profile import Profile
from documents.rendering.built_in import built_in_names, starting_point
from documents.rendering.bundles import Bundle, read_bundle, read_parameters
from documents.rendering.custom import check_stylesheet, render_custom
from documents.rendering.excerpts import excerpts
from documents.rendering.render import to_html

PREVIEW_CHARACTERS = 60_000


class StylesheetForm(forms.ModelForm):
    access: Access
    document = DocumentField()
    upload = forms.FileField(
        label=gettext_lazy("Or a file"),
        required=False,
        help_text=gettext_lazy("An .xsl file, or a zip of several. It replaces the text above."),
    )
    main = forms.CharField(
        label=gettext_lazy("Main file"),
        required=False,
        max_length=300,
        help_text=gettext_lazy("Needed if the zip has several that no other imports."),
    )

    class Meta:
        model = Stylesheet
        fields = ["name", "default_for", "xslt", "parameters"]
        widgets = {
            "default_for": forms.Select,
            "xslt": forms.Textarea({"rows": 22, "spellcheck": "false", "wrap": "off"}),
            "parameters": forms.Textarea({"rows": 3, "spellcheck": "false"}),
        }

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        fields: dict[str, Any] = self.fields
        fields["document"].offer(self.access, self["document"].value(), self.instance.default_for)
        if "xslt" not in fields:  # The user may only look.
            return
        # Blank lines at the start count in the line that a refusal names.
        fields["xslt"].strip = False
        fields["xslt"].required = not self.files
        if self.instance.files:
            fields["xslt"].help_text = _("Further files: %d.") % len(self.instance.files)
        used = (
            self.access.whole_documents().order_by().values_list("applied_profile__name", flat=True)
        )
        names = {"", self.instance.default_for, *used.distinct()}
        names.update(profile.name for profile in available_profiles())
        fields["default_for"].widget.choices = [(name, name or "—") for name in sorted(names)]

    def clean_name(self) -> str:
        if self.cleaned_data["name"] in built_in_names():
            raise ValidationError(_("A built-in stylesheet has this name."))
        return self.cleaned_data["name"]

    def clean_default_for(self) -> str:
        profile = self.cleaned_data["default_for"]
        others = Stylesheet.objects.filter(default_for=profile).exclude(pk=self.instance.pk)
        if profile and (other := others.first()):
            raise ValidationError(_("“%s” is already the default for this profile.") % other.name)
        return profile

    def clean_parameters(self) -> str:
        try:
            read_parameters(self.cleaned_data["parameters"])
        except InputError as error:
            raise ValidationError(str(error)) from None
        return self.cleaned_data["parameters"]

    def clean(self) -> None:
        super().clean()  # Only then does Django check that the name is free.
        upload = self.cleaned_data.get("upload")
        if not upload and "xslt" not in self.cleaned_data:
            return
        try:
            bundle = _bundle(self.cleaned_data, upload, self.instance)
            check_stylesheet(bundle)
        except InputError as error:
            self.add_error("upload" if upload else "xslt", str(error))
        else:
            self.cleaned_data["xslt"], self.instance.files = bundle.source, bundle.files


def _bundle(typed: Any, upload: Any, stored: Stylesheet | None) -> Bundle:
    if not upload:
        return Bundle(typed.get("xslt", ""), stored.files if stored else {})
    with saved_uploads([upload]) as (path,):
        return read_bundle(path, typed.get("main", ""))


@admin.register(Stylesheet)
class StylesheetAdmin(admin.ModelAdmin):
    form = StylesheetForm
    list_display = ["name", "default_for"]

    class Media:
        css = {"all": ["dodi/document.css", "dodi/preview.css"]}
        js = ["dodi/preview.js"]

    def get_form(self, request: HttpRequest, *arguments: Any, **options: Any) -> Any:
        form: Any = super().get_form(request, *arguments, **options)
        form.access = Access.for_user(request.user)  # The class is made anew for each request.
        return form

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        may_edit = obj is None or self.has_change_permission(request)
        if not may_edit:
            return StylesheetForm.Meta.fields
        return ["name", "default_for", "xslt", "upload", "main", "parameters", "document"]

    def get_changeform_initial_data(self, request: HttpRequest) -> dict[str, Any]:
        return {"xslt": starting_point("generic")}

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view(self.preview)
        return [path("preview/", view, name="documents_stylesheet_preview"), *super().get_urls()]

    def preview(self, request: HttpRequest) -> HttpResponse:
        """The unsaved stylesheet's output, as a fragment for the form's page."""
        if not (self.has_add_permission(request) or self.has_change_permission(request)):
            raise PermissionDenied
        access, field = Access.for_user(request.user), DocumentField()
        field.offer(access, None, "")
        try:
            if (document := field.clean(request.POST.get("document"))) is None:
                raise InputError(_("Choose a document."))
            name = request.POST.get("name") or "…"
            stored = Stylesheet.objects.filter(name=name).first()
            bundle = _bundle(request.POST, request.FILES.get("upload"), stored)
            parameters = read_parameters(request.POST.get("parameters", ""))
            context = _preview(name, bundle._replace(parameters=parameters), document, access)
        except InputError as error:
            context = {"problem": error}
        except ValidationError as error:
            context = {"problem": error.message}
        return TemplateResponse(request, "admin/documents/stylesheet/preview.html", context)


def _preview(name: str, bundle: Bundle, document: Document, access: Access) -> dict[str, Any]:
    content = Content(document, access)
    excerpt = next(excerpts(content, access, content.span(None), PREVIEW_CHARACTERS))
    page = render_custom(name, bundle, excerpt.root, Profile.from_json(document.profile))
    return {"html": to_html(page), "is_partial": excerpt.next_position is not None}
