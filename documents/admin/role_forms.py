"""The part of the profile editor that gives elements their roles and weights."""

import re
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from core.errors import InputError
from documents.admin.code_field import CodeField
from documents.profiles.profile import Profile, shipped_profiles
from documents.text.roles import Roles

_SELECTOR = re.compile(r"(?:[^\s,\[]|\[[^\]]*\]?)+")
_ROLES = {
    "block": (pgettext_lazy("role", "Blocks"), _("No phrase runs into or out of them.")),
    "paragraph": (pgettext_lazy("role", "Paragraphs"), _("Blocks that hold running text.")),
    "line": (pgettext_lazy("role", "Lines"), _("A phrase runs on from one to the next.")),
    "inline": (
        pgettext_lazy("role", "Names in parts"),
        _("They and their parts belong to the text around them."),
    ),
    "style": (pgettext_lazy("role", "Styles"), _("They may fall inside a word.")),
    "word": (pgettext_lazy("role", "Words"), _("They are never part of the word that they touch.")),
    "break": (pgettext_lazy("role", "Line ends"), _("They part words, except after a hyphen.")),
    "join": (pgettext_lazy("role", "Joins"), _("The word goes on after them.")),
    "aside": (pgettext_lazy("role", "Asides"), _("A phrase passes over them, as over a note.")),
    "mark": (pgettext_lazy("role", "Marks"), _("A phrase may pass over them or through them.")),
    "optional": (
        pgettext_lazy("role", "Optional parts"),
        _("As marks, and they may fall inside a word."),
    ),
    "choice": (pgettext_lazy("role", "Choices"), _("Each of their children is one reading.")),
    "attribute": (pgettext_lazy("role", "Text in an attribute"), _("Such as String/@CONTENT.")),
    "weights": (
        pgettext_lazy("role", "Weights"),
        _("One on each line, from 0.1 to 10: title = 2.5"),
    ),
}


class RoleField(CodeField):
    def __init__(self, role: str, label: Any, help_text: Any) -> None:
        super().__init__(label, help_text, rows=2)
        self._role = role

    def prepare_value(self, value: Any) -> Any:
        if isinstance(value, dict):
            return "\n".join(f"{selector} = {weight:g}" for selector, weight in value.items())
        return " ".join(value) if isinstance(value, list) else value

    def clean(self, value: Any) -> Any:
        text = super().clean(value)
        given = _weights(text) if self._role == "weights" else _SELECTOR.findall(text)
        try:
            Roles.from_json({self._role: given})
        except InputError as error:
            raise ValidationError(error.cause) from None
        return given


def _weights(text: str) -> dict[str, float | None]:
    weights: dict[str, float | None] = {}
    for line in filter(str.strip, text.splitlines()):
        selector, _sign, number = line.rpartition("=")
        try:
            weights[selector.strip()] = float(number)
        except ValueError:
            weights[line.strip()] = None
    return weights


class RolesForm(forms.Form):
    prefix = "roles"

    def __init__(self, profile: Profile, data: Any) -> None:
        self._said = shown = profile.roles
        if shown is None:  # So that adding one role does not lose those that it inherits.
            kin = (one for one in shipped_profiles() if one.recognise == profile.recognise)
            shown = next((one.roles for one in kin), None)
        self._shown = shown or Roles()
        sent = data if data and self.add_prefix("weights") in data else None
        super().__init__(sent, initial=self._shown.to_json(), label_suffix="")
        self.fields = {role: RoleField(role, *texts) for role, texts in _ROLES.items()}

    def edited(self) -> Roles | None:
        roles = Roles.from_json(self.cleaned_data) if self.is_bound else self._shown
        return self._said if roles == self._shown else roles
