"""The box in which the profile editor takes XPaths, patterns and names."""

from typing import Any

from django import forms

_LONGEST = 4000


class CodeField(forms.CharField):
    def __init__(self, label: Any, help_text: Any = "", rows: int = 1) -> None:
        widget = forms.Textarea({"rows": rows, "spellcheck": "false"})
        super().__init__(
            label=label, help_text=help_text, required=False, max_length=_LONGEST, widget=widget
        )
