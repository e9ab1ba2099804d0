"""The A to Z and Hangul index."""

from collections import defaultdict

from django.db.models import QuerySet
from django.db.models.functions import Lower, Substr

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


def headings(terms: QuerySet[Term]) -> dict[str, list[str]]:
    """Each heading that has terms, in order, with the first characters that are filed under it."""
    found = defaultdict(list)
    for character in _with_initial(terms).values_list("initial", flat=True).distinct():
        found[heading_of(character)].append(character)
    order = sorted(found, key=lambda heading: (heading == OTHER, heading == DIGITS, heading))
    return {heading: found[heading] for heading in order}


def filed_under(terms: QuerySet[Term], initials: list[str]) -> QuerySet[Term]:
    return _with_initial(terms).filter(initial__in=initials).order_by("key", Lower("text"), "pk")


def _with_initial(terms: QuerySet[Term]) -> QuerySet[Term]:
    return terms.annotate(initial=Substr("key", 1, 1))
