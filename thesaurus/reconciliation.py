"""Matching free text, such as a spreadsheet's cell, against a thesaurus."""

from dataclasses import dataclass
from functools import cached_property

from django.db.models import Q, QuerySet
from rapidfuzz import fuzz, process

from documents.text import name_key, stem_key
from thesaurus.curation.rules import spelling
from thesaurus.models import Concept, Term, TermKind

PREFERRED_SCORE = 100
SYNONYM_SCORE = 98
# Equal but for punctuation, accents or an acronym's capitals.
FOLDED_SCORE = 94
INFLECTED_SCORE = 90
# A term that is only spelt alike scores below all of those, by its similarity.
FUZZY_SHARE = 0.88
FUZZY_CUTOFF = 70


@dataclass
class Candidate:
    concept: Concept
    score: float
    is_match: bool = False


class Matcher:
    """One for a batch of texts: it reads the terms once."""

    def __init__(self, terms: QuerySet[Term]) -> None:
        self.terms = terms.filter(concept__is_deprecated=False)

    @cached_property
    def _keys(self) -> list[str]:
        return list(self.terms.values_list("key", flat=True).distinct().order_by("key"))

    def candidates(self, text: str, limit: int) -> list[Candidate]:
        """Best first. One is a match if it alone has the text as its best kind of term."""
        key, stemmed = name_key(text), stem_key(text)
        if not key:
            return []
        alike = process.extract(
            key,
            self._keys,
            scorer=fuzz.token_sort_ratio,
            score_cutoff=FUZZY_CUTOFF,
            limit=limit * 3,
        )
        similarity = {found: score for found, score, _index in alike}
        best: dict[int, Candidate] = {}
        terms = self.terms.filter(Q(key__in=[key, *similarity]) | Q(stem_key=stemmed))
        for term in terms.select_related("concept").order_by("pk"):
            score = _score(term, text, key, stemmed) or similarity[term.key] * FUZZY_SHARE
            if term.concept_id not in best or score > best[term.concept_id].score:
                best[term.concept_id] = Candidate(term.concept, round(score, 1))
        ranked = sorted(best.values(), key=lambda candidate: -candidate.score)
        if ranked and ranked[0].score >= SYNONYM_SCORE:
            ranked[0].is_match = len(ranked) == 1 or ranked[1].score < ranked[0].score
        return ranked[:limit]


def _score(term: Term, text: str, key: str, stemmed: str) -> float:
    if term.key == key and (
        spelling(term.text) == spelling(text) or (text.isupper() and term.text.upper() == text)
    ):
        return PREFERRED_SCORE if term.kind == TermKind.PREFERRED else SYNONYM_SCORE
    if term.key == key:
        return FOLDED_SCORE
    return INFLECTED_SCORE if term.stem_key == stemmed else 0
