"""What the workbench's admin pages share. They write through `thesaurus.curation`, never through
a model form, so that every change is checked and can be undone."""

from collections.abc import Callable
from typing import Any, cast

from django import forms
from django.contrib import admin
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.template.response import TemplateResponse
from django.urls import URLPattern, path, reverse
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from core.errors import InputError
from documents.access.rules import Access
from thesaurus.concepts.visibility import visible_thesauri


def access_to(request: HttpRequest) -> Access:
    return Access.for_user(request.user)


def curator(request: HttpRequest) -> User:
    return cast(User, request.user)


def require(is_allowed: bool) -> None:
    if not is_allowed:
        raise PermissionDenied


def concept_url(concept: int) -> str:
    return reverse("admin:thesaurus_concept_change", args=[concept])


def key_in(text: str | None) -> int:
    """The key that a parameter gives, or one that no row has."""
    return int(text) if text and text.isascii() and text.isdigit() and len(text) < 19 else 0


def attempt(form: forms.BaseForm, act: Callable[[dict[str, Any]], Any]) -> Any:
    """Acts on a valid form. A refusal becomes the form's error, so that what was typed stays."""
    if form.is_valid():
        try:
            return act(form.cleaned_data) or True
        except InputError as error:
            form.add_error(None, str(error))
    return None


class ThesaurusFilter(admin.SimpleListFilter):
    title = _("thesaurus")
    parameter_name = "thesaurus"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [(str(each.pk), str(each)) for each in visible_thesauri(access_to(request))]

    def queryset(self, request: HttpRequest, queryset: Any) -> Any:
        return queryset.filter(thesaurus=key_in(self.value())) if self.value() else queryset


class UnlistedFilter(admin.SimpleListFilter):
    """One that links lead to, and that takes no room in the sidebar."""

    title = ""
    template = "admin/thesaurus/parts/unlisted_filter.html"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [(value, value)] if (value := self.value()) else []


class WorkbenchAdmin(admin.ModelAdmin):
    actions = None
    show_facets = admin.ShowFacets.NEVER
    show_full_result_count = False

    class Media:
        css = {"all": ["dodi/workbench.css"]}
        js = [forms.Script("dodi/workbench.js", defer=True)]

    def lookup_allowed(self, lookup: str, value: str, request: HttpRequest | None = None) -> bool:
        """Only our own filters: any other could ask about what is hidden."""
        return any(lookup == getattr(each, "parameter_name", None) for each in self.list_filter)

    def route(self, pattern: str, view: Callable[..., HttpResponse], name: str) -> URLPattern:
        full_name = f"{self.opts.app_label}_{self.opts.model_name}_{name}"
        return path(pattern, self.admin_site.admin_view(view), name=full_name)

    def find(self, request: HttpRequest, key: int | str) -> Any:
        require(self.has_view_or_change_permission(request))
        found = self.get_queryset(request).filter(pk=key_in(str(key))).first()
        if found is None:
            raise Http404
        return found

    def page(self, request: HttpRequest, template: str, **context: Any) -> TemplateResponse:
        request.current_app = self.admin_site.name
        shared = {**self.admin_site.each_context(request), "opts": self.opts}
        return TemplateResponse(request, f"admin/thesaurus/{template}", shared | context)


class ListingAdmin(WorkbenchAdmin):
    """For a template that extends `listing.html`, and lays out the rows itself."""

    def listed(self, request: HttpRequest, rows: list[Any]) -> dict[str, Any]:
        """The template's context for the rows of one page."""
        raise NotImplementedError

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        title = capfirst(self.opts.verbose_name_plural)
        response: Any = super().changelist_view(request, {"title": title})
        if found := getattr(response, "context_data", {}).get("cl"):
            response.context_data |= self.listed(request, list(found.result_list))
            if found.multi_page and not found.show_all:
                numbers = found.paginator.get_elided_page_range(found.page_num)
                response.context_data["page_numbers"] = numbers
        return response

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False
