"""Matching free text, such as a spreadsheet's cell, against a thesaurus."""

from dataclasses import dataclass
from functools import cached_property

from django.db.models import Exists, OuterRef, Q, QuerySet
from rapidfuzz import fuzz, process

from core.analysis.words import name_key
from thesaurus.concepts.labels import is_in
from thesaurus.curation.rules import spelling
from thesaurus.models import Concept, Term, TermKind
from thesaurus.storage.languages import stem_keys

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
    """One for a batch of texts: it reads the terms at most once."""

    def __init__(self, concepts: QuerySet[Concept]) -> None:
        self._concepts = concepts.filter(is_deprecated=False)

    @cached_property
    def _keys(self) -> tuple[list[str], list[str]]:
        """Each key, and the same with its words in order."""
        terms = Term.objects.filter(concept__in=self._concepts)
        keys = sorted(set(terms.values_list("key", flat=True)))
        return keys, list(map(_words_in_order, keys))

    def _terms(self, condition: Q) -> list[Term]:
        own = Exists(self._concepts.filter(pk=OuterRef("concept")))
        return list(Term.objects.filter(condition, own).prefetch_related("concept").order_by("pk"))

    def _spelt_alike(self, key: str, limit: int) -> list[tuple[Term, float]]:
        keys, ordered = self._keys
        alike = process.extract(
            _words_in_order(key), ordered, scorer=fuzz.ratio, score_cutoff=FUZZY_CUTOFF, limit=limit
        )
        scores = {keys[index]: score * FUZZY_SHARE for _found, score, index in alike}
        return [(term, scores[term.key]) for term in self._terms(Q(key__in=scores))]

    def candidates(self, text: str, limit: int, language: str = "") -> list[Candidate]:
        """Best first. One is a match if it alone has the text as its best kind of term. Other
        languages count only where `language` has no such term."""
        key = name_key(text)
        if not key:
            return []
        equal = self._terms(Q(key=key) | Q(stem_key__in=stem_keys(text)))
        own = [term for term in equal if not term.language or is_in(term.language, language)]
        equal = own if language and own else equal
        scored = [(term, _score(term, text, key)) for term in equal]
        best: dict[int, Candidate] = {}
        for term, score in scored or self._spelt_alike(key, limit * 3):
            if term.concept_id not in best or score > best[term.concept_id].score:
                best[term.concept_id] = Candidate(term.concept, round(score, 1))
        ranked = sorted(best.values(), key=lambda candidate: -candidate.score)
        if ranked and ranked[0].score >= SYNONYM_SCORE:
            ranked[0].is_match = len(ranked) == 1 or ranked[1].score < ranked[0].score
        return ranked[:limit]


def _words_in_order(key: str) -> str:
    return " ".join(sorted(key.split()))


def _score(term: Term, text: str, key: str) -> float:
    if term.key != key:
        return INFLECTED_SCORE
    if spelling(term.text) == spelling(text) or term.text.upper() == text:
        return PREFERRED_SCORE if term.kind == TermKind.PREFERRED else SYNONYM_SCORE
    return FOLDED_SCORE
