"""The form of a grant, and what the grants on a form would give before they are saved."""

from typing import Any

from django import forms
from django.contrib import admin
from django.core.exceptions import ValidationError
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from core.errors import InputError
from documents.access.coverage import check_grant_level, coverage
from documents.access.granting import check_subtrees
from documents.access.grants import kept_to, public_rules, rule_of, simplified
from documents.access.levels import read_level
from documents.access.mask import Rules
from documents.access.rules import Access
from documents.models import Collection, Grant
from documents.profiles.level_names import shown_level_name


class GrantForm(forms.ModelForm):
    max_level = forms.CharField(
        label=_("Down to level"),
        required=False,
        widget=forms.TextInput({"list": "level-names", "autocomplete": "off"}),
        help_text=_("A name such as series, or a number (the root is 0). Empty is all levels."),
    )

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.initial["max_level"] = self.instance.down_to

    def clean(self) -> dict[str, Any]:
        cleaned = super().clean() or {}
        subtrees, typed = cleaned.get("subtrees") or [], cleaned.get("max_level")
        # Choosing subtrees and forgetting the box must not grant the whole collection.
        cleaned["subtrees_only"] = bool(cleaned.get("subtrees_only") or subtrees)
        self.instance.subtrees_only = cleaned["subtrees_only"]
        collection, field = cleaned.get("collection") or Collection(), "max_level"
        try:
            level = read_level(typed) if typed else None
            if level != self.instance.down_to:
                check_grant_level(collection, level)
            self.instance.down_to = level
            cleaned["max_level"], field = self.instance.max_level, "subtrees"
            check_subtrees(collection, subtrees)
        except InputError as error:
            raise ValidationError({field: error.cause}) from None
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


def drafted_readers(collection: Collection, formset: Any) -> dict[Any, Rules]:
    """By group, with None for every visitor. The formset must be valid."""
    if collection.is_public:
        return {None: public_rules(collection.shows_restricted)}
    given: dict[Any, Rules] = {None: frozenset()}
    for form in formset:
        if (form.instance.pk or form.has_changed()) and form not in formset.deleted_forms:
            grant = form.instance
            rule = rule_of(grant, collection.shows_restricted)
            tops = form.cleaned_data["subtrees"]
            rules = kept_to(rule, tops) if grant.subtrees_only else frozenset([rule])
            given[grant.group] = given.get(grant.group, frozenset()) | rules
    return {group: simplified(rules | given[None]) for group, rules in given.items()}


def preview_context(collection: Collection, readers: dict[Any, Rules], keeper: Access) -> dict:
    previews = []
    for group, rules in readers.items():
        found = coverage(collection, rules, keeper)
        kinds = [kind._replace(name=shown_level_name(kind.name)) for kind in found.kinds]
        previews.append(vars(found) | {"group": group, "kinds": kinds, "gets_any": bool(rules)})
    return {"previews": previews}
