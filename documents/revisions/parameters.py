"""The parameter that confirms a change which widens access."""

from rest_framework import serializers

from documents.revisions.widening import WIDEN_ACCESS_HELP


def widen_access_field() -> serializers.BooleanField:
    return serializers.BooleanField(default=False, help_text=WIDEN_ACCESS_HELP)
