"""A level as people give it: a number, or the name of a kind of node."""

from collections.abc import Collection as Names
from typing import Any

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _
from rest_framework import serializers

from core.errors import InputError
from documents.access.rules import Access
from documents.models import Document
from documents.profiles.kinds import LONGEST_KIND, kind_name

Level = int | str
DEEPEST = 999
MOST_LISTED = 60


def read_level(text: str) -> Level:
    text = text.strip()
    if text.isdecimal() and len(text) <= len(str(DEEPEST)):
        return int(text)
    if len(text) > LONGEST_KIND or not text.isprintable() or not kind_name(text):
        raise InputError(_("A level is a number from 0 to 999, or a name such as series."))
    return kind_name(text)


class LevelField(serializers.CharField):
    def __init__(self, help_text: str) -> None:
        super().__init__(required=False, help_text=f"{help_text} A number, or a name: series.")

    def to_internal_value(self, data: Any) -> Any:
        try:
            return read_level(super().to_internal_value(data))
        except InputError as error:
            raise serializers.ValidationError(error.cause) from None

    def run_validators(self, value: Any) -> None:
        super().run_validators(str(value))


def at_level(level: Level) -> Q:
    """For outline nodes."""
    return Q(level_name=level) if isinstance(level, str) else Q(level=level)


def kinds_in_order(ranks: dict[str, int]) -> list[str]:
    return sorted(ranks, key=lambda name: (ranks[name], name))


def ordered_kinds(documents: QuerySet[Document]) -> list[str]:
    """Those that the documents' profiles put in order."""
    orders = documents.order_by().values_list("kind_ranks", flat=True).distinct()
    listed = sorted(map(kinds_in_order, orders))
    return list(dict.fromkeys(name for names in listed for name in names))


def check_levels(access: Access, *levels: Level | None) -> None:
    """A name must be one that a readable document's profile lists, or that a visible node has."""
    for name in {level for level in levels if isinstance(level, str)}:
        documents, nodes = access.documents(), access.nodes().order_by()
        if documents.filter(kind_ranks__has_key=name).exists():
            continue
        if not nodes.filter(level_name=name).exists():
            others = sorted(nodes.exclude(kind="").values_list("kind", flat=True).distinct())
            raise unknown_level(name, dict.fromkeys([*ordered_kinds(documents), *others]))


def check_limit(level: Level | None, ordered: Names[str]) -> None:
    """Only a kind that has a place in an order can be what something goes down to."""
    if isinstance(level, str) and level not in ordered:
        raise unknown_level(level, ordered)


def unknown_level(name: str, known: Names[str]) -> InputError:
    if not known:
        return InputError(_("No level is called “%s”. Use a number.") % name)
    listed = ", ".join(list(known)[:MOST_LISTED]) + ", …" * (len(known) > MOST_LISTED)
    cause = _("No level is called “%(name)s”. Use a number, or one of: %(known)s.")
    return InputError(cause % {"name": name, "known": listed})
