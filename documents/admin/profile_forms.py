"""A profile as a form: one part for the whole, and one for each rule."""

from collections.abc import Callable, Iterable
from dataclasses import asdict, replace
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from core.errors import InputError
from documents.admin.code_field import CodeField
from documents.admin.field_forms import FieldRules
from documents.admin.previews import DocumentField
from documents.admin.role_forms import RolesForm
from documents.profiles.anchors import check_anchor_name
from documents.profiles.expressions import check_pattern, check_xpath
from documents.profiles.kinds import check_kind_pattern
from documents.profiles.profile import Profile, Rule, check_element_names
from documents.profiles.restrictions import check_restriction
from documents.rendering.built_in import built_in_names

MOST_RULES = 100


def _checked(check: Callable[[Any], object], values: Iterable[Any]) -> None:
    try:
        for value in values:
            check(value)
    except InputError as error:
        raise ValidationError(error.cause) from None


class ListField(CodeField):
    """A tuple of strings, typed with a separator between them."""

    separator = "\n"

    def __init__(self, label: Any, help_text: Any = "", rows: int = 2) -> None:
        super().__init__(label, help_text, rows)

    def prepare_value(self, value: Any) -> Any:
        return self.separator.join(value) if isinstance(value, tuple) else value

    def clean(self, value: Any) -> tuple[str, ...]:
        super().clean(value)
        return self.split(value or "")

    def split(self, text: str) -> tuple[str, ...]:
        # A blank line is a level without a name.
        return tuple(line.strip() for line in text.rstrip().splitlines())


class PatternsField(ListField):
    def split(self, text: str) -> tuple[str, ...]:
        patterns = tuple(filter(None, super().split(text)))
        _checked(check_pattern, patterns)
        return patterns


class NamesField(ListField):
    separator = " "

    def split(self, text: str) -> tuple[str, ...]:
        names = tuple(text.replace(",", " ").split())
        _checked(check_element_names, [names])
        return names


class XPathField(CodeField):
    def clean(self, value: Any) -> str:
        expression = super().clean(value)
        _checked(check_xpath, filter(None, [expression]))
        return expression


class FactField(ListField):
    """Left empty, it is unsaid, so that the shipped profile for that kind of XML says it."""

    def __init__(
        self, label: Any, check: Callable[[str], object], help_text: Any = "", rows: int = 1
    ) -> None:
        super().__init__(label, help_text, rows)
        self._check = check

    def clean(self, value: Any) -> Any:
        lines = tuple(filter(None, super().clean(value)))
        _checked(self._check, lines)
        return lines or None


class RestrictionField(XPathField):
    def clean(self, value: Any) -> Any:
        test = super().clean(value)
        _checked(check_restriction, filter(None, [test]))
        return test or None


class ProfileForm(forms.Form):
    name = forms.SlugField(
        label=_("Name"),
        max_length=60,
        allow_unicode=True,
        help_text=_("Saving replaces any profile of this name."),
    )
    level_names = ListField(
        _("Level names"), _("One on each line, the whole document first: body, department, …"), 4
    )
    kinds = FactField(
        _("Order of kinds"),
        str,
        _("One on each line, from the top. Kinds that share a line, with commas, rank alike."),
        4,
    )
    root_kind = FactField(_("Kind of the whole document"), check_kind_pattern)
    restricted = RestrictionField(
        _("Not public if"),
        _("A test on an element's name and attributes, such as @audience='internal'."),
    )
    anchors = FactField(
        _("Ids for lasting links"),
        check_anchor_name,
        _("Attributes, one on each line. Usually xml:id, id and eId."),
    )
    aligned = forms.BooleanField(
        label=_("Align the leaves with dummy nodes"),
        required=False,
        help_text=_("Puts every leaf on the deepest level. Suits term trees and finding aids."),
    )
    title = PatternsField(_("Title"), _("Written as a label is, from the root element."))
    recognise = XPathField(
        _("Recognise documents by"),
        _("An XPath on the root element, such as self::catalog. New imports that fit use this."),
    )
    stylesheet = forms.ChoiceField(
        label=_("Built-in stylesheet"), choices=lambda: [(name, name) for name in built_in_names()]
    )
    reads_records = forms.BooleanField(
        label=_("Read nid, etid and dummy_id attributes"), required=False
    )
    document = DocumentField()

    def __init__(self, start: Profile, data: Any, initial: dict[str, Any]) -> None:
        super().__init__(data, initial=asdict(start) | initial, label_suffix="")
        self.start = start  # What the form has no field for stays as it is here.
        self.field_rules = FieldRules(start, data)
        self.roles = RolesForm(start, data)

    def is_valid(self) -> bool:
        parts = [part.is_valid() for part in (self.field_rules, self.roles) if part.is_bound]
        return super().is_valid() and all(parts)


class RuleForm(forms.Form):
    elements = NamesField(_("Elements"), rows=1)
    condition = XPathField(_("Only if"))
    label = PatternsField(_("Label"))
    code = PatternsField(_("Code"), rows=1)
    rank = XPathField(_("Rank"))
    kind = FactField(pgettext_lazy("of an outline node", "Kind"), check_kind_pattern)

    def clean(self) -> None:
        values = self.cleaned_data
        if any(values.values()) and values.get("elements") == () and not values.get("DELETE"):
            self.add_error("elements", _("Name at least one element, or remove the rule."))


RuleFormSet = forms.formset_factory(
    RuleForm, can_delete=True, can_delete_extra=False, max_num=MOST_RULES, validate_max=True
)


def profile_forms(profile: Profile, data: Any = None, **initial: Any) -> tuple[ProfileForm, Any]:
    rules = [asdict(rule) for rule in profile.rules]
    return (
        ProfileForm(profile, data, initial),
        RuleFormSet(data, initial=rules, prefix="rules", form_kwargs={"label_suffix": ""}),
    )


def edited_profile(form: ProfileForm, rules: Any) -> Profile:
    """Both must be valid."""
    kept = [
        Rule(**{name: values[name] for name in RuleForm.base_fields})
        for values in (rule.cleaned_data for rule in rules)
        if values.get("elements") and not values.get("DELETE")
    ]
    fields = {name: value for name, value in form.cleaned_data.items() if name != "document"}
    fields |= {"fields": form.field_rules.edited(), "roles": form.roles.edited()}
    return replace(form.start, **fields, rules=tuple(kept))
