"""A profile's field rules as a part of its form."""

from dataclasses import asdict
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from core.errors import InputError
from documents.admin.code_field import CodeField
from documents.profiles.field_rules import FieldRule
from documents.profiles.profile import Profile, shipped_profiles

MOST_RULES = 60
_PREFIX = "fields"


class FieldRuleForm(forms.Form):
    name = forms.CharField(label=_("Field"), required=False)
    split = forms.CharField(label=_("Split at"), required=False, max_length=10, strip=False)
    select = CodeField(_("Found at"))
    value = CodeField(pgettext_lazy("of a field", "Value"))
    fallback = forms.BooleanField(label=_("Only if earlier rules give none"), required=False)

    def rule(self) -> FieldRule | None:
        given = self.cleaned_data
        if given.get("DELETE") or not any(map(given.get, ("name", "select", "value"))):
            return None
        patterns = tuple(filter(None, map(str.strip, given["value"].splitlines())))
        value = patterns or FieldRule.value
        return FieldRule(given["name"], given["select"], value, given["fallback"], given["split"])

    def clean(self) -> None:
        try:
            if not self.errors and (rule := self.rule()):
                rule.check()
        except InputError as error:
            raise ValidationError(error.cause) from None


class _FieldRules(forms.BaseFormSet):
    def __init__(self, profile: Profile, data: Any) -> None:
        self._said = self._shown = profile.fields
        if self._shown is None:  # So that adding one rule does not lose those that it inherits.
            kin = (one for one in shipped_profiles() if one.recognise == profile.recognise)
            self._shown = next((one.fields for one in kin), None)
        initial = [asdict(rule) | {"value": "\n".join(rule.value)} for rule in self._shown or ()]
        sent = data if data and f"{_PREFIX}-TOTAL_FORMS" in data else None
        super().__init__(sent, initial=initial, prefix=_PREFIX, form_kwargs={"label_suffix": ""})

    def edited(self) -> tuple[FieldRule, ...] | None:
        if not self.is_bound:
            return self._said
        rules = tuple(filter(None, (form.rule() for form in self.forms)))
        return self._said if rules == (self._shown or ()) else rules


FieldRules: Any = forms.formset_factory(
    FieldRuleForm,
    _FieldRules,
    can_delete=True,
    can_delete_extra=False,
    max_num=MOST_RULES,
    validate_max=True,
)
