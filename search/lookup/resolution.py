"""Resolves a term, through SI, to the outline nodes that it names."""

import unicodedata
from collections import defaultdict

from django.db.models import Exists, Min, OuterRef, Q, QuerySet
from rapidfuzz import fuzz, process

from core.analysis.words import name_key
from core.database import starts_with
from documents.access.rules import Access
from documents.models import NodeName, OutlineNode
from search.query.patterns import without_particle
from search.storage.thesauri import thesauri_by_collection
from thesaurus.concepts.completion import suggest_terms
from thesaurus.concepts.visibility import visible_terms
from thesaurus.models import NodeLink, Term
from thesaurus.storage.languages import stem_keys

SUGGESTIONS = 8
NEAR = 70  # Out of 100.
MOST_COMPARED = 30_000


def resolve(term: str, nodes: QuerySet[OutlineNode], access: Access) -> QuerySet[OutlineNode]:
    """The nodes with this name or synonym; failing that, with an inflection of it."""
    for reading in filter(None, [term, without_particle(term)]):
        key = name_key(reading)
        for names_concept in (Q(key=key), Q(stem_key__in=stem_keys(reading))) if key else ():
            terms = visible_terms(access).filter(names_concept, triggers=True)
            found = _named(key, list(terms.select_related("concept")), nodes, access)
            if found.exists():
                return found
    return nodes.none()


def _named(
    key: str, terms: list[Term], nodes: QuerySet[OutlineNode], access: Access
) -> QuerySet[OutlineNode]:
    concepts = {term.concept for term in terms}
    concepts |= {concept.replaced_by for concept in concepts if concept.replaced_by}
    links = NodeLink.objects.filter(concept__in=concepts)
    linked = set(links.values_list("concept", flat=True))
    # A concept that was made for certain nodes names only those; any other names by its terms.
    free = [one for one in concepts if not (one.from_outline and one.pk in linked)]
    keys_of: dict[int, set[str]] = defaultdict(set)
    others = visible_terms(access).filter(concept__in=free, is_added=True)
    for thesaurus, other in others.values_list("concept__thesaurus", "key"):
        keys_of[thesaurus].add(other)
    names = Q(key=key)
    used = thesauri_by_collection(access.collections().values_list("pk", flat=True) if free else ())
    for thesaurus, keys in keys_of.items():
        users = [collection for collection, thesauri in used.items() if thesaurus in thesauri]
        names |= Q(key__in=keys, node__document__collection__in=users)
    named = NodeName.objects.filter(names).values("node")
    return nodes.filter(pk__in=named.union(links.values("node")))


def near_terms(term: str, nodes: QuerySet[OutlineNode], access: Access) -> list[str]:
    """Names that would find something: they start like the term, and are spelt nearly like it."""
    key = name_key(term)
    if not key:
        return []
    start = starts_with("key", key[: 2 if key.isascii() else 1])
    names = NodeName.objects.filter(start, node__in=nodes.values("pk"))
    labels = dict(names.values_list("key", "node__label")[:MOST_COMPARED])
    synonyms = visible_terms(access).filter(start, concept__links__node__in=nodes.values("pk"))
    labels |= dict(synonyms.values_list("key", "text")[:MOST_COMPARED])
    near = process.extract(key, sorted(labels), scorer=_nearness, score_cutoff=NEAR, limit=None)
    return list(dict.fromkeys(labels[other] for other, _score, _index in near))[:SUGGESTIONS]


def _nearness(typed: str, name: str, **_options: object) -> float:
    # Compared by jamo, since one wrong letter is half of a two-syllable word.
    typed, name = unicodedata.normalize("NFD", typed), unicodedata.normalize("NFD", name)
    return max(fuzz.ratio(typed, name), NEAR * name.startswith(typed))


def complete(prefix: str, access: Access) -> list[dict[str, str]]:
    """For autocomplete: nodes' names, then the thesaurus's terms."""
    key = name_key(prefix)
    if not key:
        return []
    names = NodeName.objects.filter(starts_with("key", key))
    if not access.is_unlimited:
        names = names.filter(Exists(access.nodes().filter(pk=OuterRef("node"))))
    firsts = names.values("key").annotate(first=Min("node")).order_by("key")[:SUGGESTIONS]
    keys = [row["first"] for row in firsts]
    labels = dict(OutlineNode.objects.filter(pk__in=keys).values_list("pk", "label"))
    found = {labels[node]: labels[node] for node in keys}
    found |= {one["label"]: one["value"] for one in suggest_terms(prefix, access, SUGGESTIONS // 2)}
    return [{"value": value, "label": label} for label, value in found.items()]
