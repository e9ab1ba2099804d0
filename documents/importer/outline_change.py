"""Gives a stored document another outline, from the API or the command line."""

from dataclasses import replace
from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers

from core.errors import InputError
from core.http.parameters import Parameters
from documents.importer import apply_profile
from documents.models import Document
from documents.profiles.catalogue import find_profile
from documents.profiles.profile import Profile
from documents.revisions.parameters import widen_access_field


class OutlineChoice(Parameters):
    profile = serializers.CharField(required=False, help_text="A shipped or saved profile's name.")
    alignment = serializers.ChoiceField(
        ["on", "off"], required=False, help_text="on or off: whether dummies align the leaves."
    )
    widen_access = widen_access_field()


def change_outline(document: Document, choice: dict[str, Any]) -> None:
    """Takes what `OutlineChoice.read` returned."""
    if not choice.keys() & {"profile", "alignment"}:
        raise InputError(_("Give a profile or an alignment."))
    name = choice.get("profile")
    profile = find_profile(name) if name else Profile.from_json(document.profile)
    if "alignment" in choice:
        profile = replace(profile, aligned=choice["alignment"] == "on")
    apply_profile(document, profile, choice["widen_access"])
