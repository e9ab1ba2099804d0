"""What the documents say about a thesaurus. Call these inside `core.database.snapshot`."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from core.analysis.words import split_words
from documents.access.rules import Access
from search.index.corpus import open_corpus
from search.keywords.parameters import SearchParameters
from search.keywords.ranking import Narrowing, Ranking
from search.keywords.service import search
from search.keywords.units import parse_unit
from search.matching.finder import Restrictions, find_occurrences
from search.query.plan import Group, Plan
from search.query.terms import looks_like_acronym, term_alternatives
from search.results.hits import Found, describe_hits
from search.results.marks import marks_of, packed
from thesaurus.models import Concept, Term


def as_phrase(text: str) -> str:
    """A query for just these words, whatever operators they hold."""
    return f'"{" ".join(split_words(text))}"' if set(text) & set('"“”*?') else f'"{text}"'


def _group(text: str, language: str = "") -> Group:
    """A term as expansion would look for it: an acronym only in capitals."""
    return Group(text, term_alternatives(text, language, looks_like_acronym(text)))


def term_evidence(texts: Sequence[str], access: Access) -> list[dict[str, Any]]:
    """For each text, the `count` of fragments that it finds by itself, and the best as `sample`."""
    parts = [(part, Restrictions()) for part in open_corpus(access)]
    evidence = []
    for text in texts:
        count, sample = 0, None
        if split_words(text):
            group = _group(text)
            ranking = Ranking(parts, Plan(group), parse_unit("fragment"), Narrowing())
            count = ranking.count
            for best in ranking.best(1, False):
                found = best.searched.found[group]
                first = found.keys.searchsorted(best.start)
                marks = packed(marks_of(found, slice(first, first + 1), 0))
                hit = Found(best.searched.part.view, best.start, best.score, marks)
                [sample] = describe_hits([hit], access)
        evidence.append({"term": text, "count": count, "sample": sample})
    return evidence


def unused_terms(terms: Sequence[Term], access: Access) -> list[Term]:
    """Those that occur in no document that may be read."""
    unused = {_group(term.text, term.language): term for term in terms if split_words(term.text)}
    used = set()
    for part in open_corpus(access):
        for group, found in find_occurrences(part, list(unused)).items():
            if len(found.keys):
                used.add(unused.pop(group).pk)
    return [term for term in terms if term.pk not in used]


def count_occurrences(terms: Sequence[Term], access: Access) -> Counter[int]:
    """By each term's id."""
    groups = {_group(term.text, term.language): term for term in terms if split_words(term.text)}
    counts: Counter[int] = Counter()
    for part in open_corpus(access):
        for group, found in find_occurrences(part, list(groups)).items():
            counts[groups[group].pk] += len(found.keys)
    return counts


def concept_fragments(
    concept: Concept, access: Access, limit: int
) -> tuple[dict[str, Any], dict[str, Any]]:
    """The parameters and answer of a search for the concept's label, in no other sense."""
    asked: dict[str, Any] = {"q": as_phrase(concept.label)}
    added = search(SearchParameters.read(asked | {"limit": 0}), access)["expansion"]
    asked["off_sense"] = sorted({term["sense"] for term in added} - {concept.pk})
    return asked, search(SearchParameters.read(asked | {"limit": limit}), access)
