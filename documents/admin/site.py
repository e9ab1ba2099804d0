"""The site's name, logo, colour and texts."""

import io
from typing import Any

from django import forms
from django.contrib import admin
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from lxml import etree
from PIL import Image

from core import limits
from documents.models import Site

OWN_COLOUR = "#17635a"
_SVG = "{http://www.w3.org/2000/svg}svg"


def _media_type(content: bytes) -> str:
    try:
        with Image.open(io.BytesIO(content), formats=["PNG", "JPEG", "GIF", "WEBP"]) as image:
            image.verify()
            return Image.MIME[image.format or ""]
    except (OSError, SyntaxError, Image.DecompressionBombError):
        parser = etree.XMLParser(resolve_entities=False, recover=True)
        root = etree.fromstring(content, parser)
        return "image/svg+xml" if root is not None and root.tag == _SVG else ""


class SiteForm(forms.ModelForm):
    new_logo = forms.FileField(
        label=_("Logo"), required=False, help_text=_("A PNG, JPEG, GIF, WebP or SVG file.")
    )
    remove_logo = forms.BooleanField(label=_("Remove the logo"), required=False)

    class Meta:
        model = Site
        fields = ["name", "colour", "introduction", "footer"]
        widgets = {"colour": forms.ColorInput}

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.initial["colour"] = self.instance.colour or OWN_COLOUR

    def clean_colour(self) -> str:
        colour = self.cleaned_data["colour"]
        return "" if colour.lower() == OWN_COLOUR else colour

    def clean_new_logo(self) -> tuple[bytes, str] | None:
        if not (file := self.cleaned_data["new_logo"]):
            return None
        if file.size > limits.IMAGE_BYTES:
            most = limits.IMAGE_BYTES // 1024
            raise ValidationError(gettext("A logo may have at most %d kB.") % most)
        if not (media_type := _media_type(content := file.read())):
            raise ValidationError(gettext("That is not a PNG, JPEG, GIF, WebP or SVG file."))
        return content, media_type


@admin.register(Site)
class SiteAdmin(admin.ModelAdmin):
    form = SiteForm

    def get_fields(self, request: HttpRequest, site: Any = None) -> list[Any]:
        if not self.has_change_permission(request):
            return SiteForm.Meta.fields
        logo = ["new_logo", "remove_logo"] if site.logo_type else ["new_logo"]
        return ["name", *logo, "colour", "introduction", "footer"]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, site: Any = None) -> bool:
        return False

    def get_object(self, request: HttpRequest, object_id: str, from_field: Any = None) -> Site:
        return Site.objects.filter(pk=1).first() or Site(pk=1)

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        return redirect("admin:documents_site_change", 1)

    def save_model(self, request: HttpRequest, site: Site, form: Any, change: bool) -> None:
        if form.cleaned_data["new_logo"] or form.cleaned_data.get("remove_logo"):
            site.logo, site.logo_type = form.cleaned_data["new_logo"] or (b"", "")
        site.version += 1
        site.save()
