"""The A to Z and Hangul index."""

from collections import defaultdict
from typing import Any

from django.db.models import Q, QuerySet
from django.db.models.functions import Substr

from core.database import starts_with
from thesaurus.models import Term

DIGITS = "0–9"
OTHER = "…"
# The leading consonant of each run of 588 syllables. A doubled one is filed with its single.
_CONSONANTS = "ㄱㄱㄴㄷㄷㄹㅁㅂㅂㅅㅅㅇㅈㅈㅊㅋㅌㅍㅎ"


def heading_of(character: str) -> str:
    if "가" <= character <= "힣":
        return _CONSONANTS[(ord(character) - ord("가")) // 588]
    if character.isdigit():
        return DIGITS
    return character.upper() if character.upper() != character else OTHER


class Index:
    """The headings and languages of some terms, read in one pass."""

    def __init__(self, terms: QuerySet[Term], language: str = "") -> None:
        lettered: Any = terms.annotate(initial=Substr("key", 1, 1))
        pairs = list(lettered.values_list("initial", "language").distinct())
        self.languages = sorted({tag for _initial, tag in pairs})
        self._terms = lettered.filter(language=language) if language else lettered
        self._initials: dict[str, set[str]] = defaultdict(set)
        for initial, tag in pairs:
            if language in ("", tag):
                self._initials[heading_of(initial)].add(initial)
        self.headings = sorted(self._initials, key=lambda one: (one == OTHER, one == DIGITS, one))

    def filed_under(self, heading: str) -> QuerySet[Term]:
        initials = self._initials.get(heading, set())
        only = starts_with("key", min(initials)) if len(initials) == 1 and heading != OTHER else Q()
        return self._terms.filter(only, initial__in=initials).order_by("key", "pk")
