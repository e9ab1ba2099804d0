"""What the editors of profiles and of stylesheets share."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from documents.access.rules import Access
from documents.models import Document

LISTED_DOCUMENTS = 1000


class DocumentField(forms.ChoiceField):
    """A document to preview."""

    def __init__(self) -> None:
        super().__init__(label=_("Preview on"), required=False)

    def offer(self, access: Access, chosen: Any, profile_name: str) -> None:
        """Lists the chosen document, then those of the profile, then others."""
        self._documents = access.whole_documents()
        listed = self._documents.values_list("pk", "collection__name", "name")
        rows = [
            *listed.filter(pk=_key(chosen)),
            *listed.filter(applied_profile__name=profile_name)[:LISTED_DOCUMENTS],
            *listed[:LISTED_DOCUMENTS],
        ]
        names = {key: f"{name} ({collection})" for key, collection, name in rows}
        self.choices = list(names.items())[:LISTED_DOCUMENTS]

    def clean(self, value: Any) -> Document | None:
        if not value:
            return None
        if (document := self._documents.filter(pk=_key(value)).first()) is None:
            raise ValidationError(_("There is no such document."))
        return document


def _key(value: Any) -> int:
    """0, which no document has, for what cannot be a key."""
    text = str(value)
    return int(text) if text.isdecimal() and len(text) < 19 else 0
