"""Finding concepts by what someone has typed so far."""

from django.db.models import Case, Exists, OuterRef, Q, QuerySet, When
from django.db.models.functions import Lower

from core.analysis.words import name_key
from core.database import starts_with
from documents.access.rules import Access
from thesaurus.concepts.labels import in_language, is_in
from thesaurus.concepts.visibility import visible_terms
from thesaurus.models import Concept, Identifier, IdentifierKind, Term, TermKind, Thesaurus
from thesaurus.storage.languages import stem_keys

# Terms read for each suggestion given, since several may show alike.
_SPARE = 4


def suggest_terms(
    prefix: str, access: Access, limit: int = 10, thesaurus: int | None = None, language: str = ""
) -> list[dict[str, str]]:
    """The terms that start so, in one thesaurus or in those that searches use. Those in
    `language` come first, and the others lead to their concept's term in it."""
    in_use = Thesaurus.objects.filter(Q(expands_by_default=True) | Q(collections__isnull=False))
    concepts = Concept.objects.filter(
        thesaurus__in=[thesaurus] if thesaurus else in_use, is_deprecated=False
    )
    values: dict[str, str] = {}
    found = terms_starting(prefix, concepts, access)
    terms = list(found[: limit * _SPARE])
    if language:
        own = found.filter(language__startswith=language.lower()[:2])[: limit * _SPARE]
        terms = [term for term in own if is_in(term.language, language)] + terms
    in_language([term.concept for term in terms], language)
    for term in terms:
        value = term.concept.label if term.kind == TermKind.HIDDEN else term.text
        values.setdefault(pointer(term), value)
    return [{"value": value, "label": label} for label, value in values.items()][:limit]


def terms_starting(prefix: str, concepts: QuerySet[Concept], access: Access) -> QuerySet[Term]:
    key = name_key(prefix)
    if not key:
        return Term.objects.none()
    return (
        visible_terms(access)
        .filter(starts_with("key", key), Exists(concepts.filter(pk=OuterRef("concept"))))
        .select_related("concept")
        .defer("concept__statements")
        .order_by("key", "pk")
    )


def pointer(term: Term) -> str:
    """`synonym → preferred term`. A hidden synonym leads there unseen."""
    label = term.concept.label
    return label if term.kind == TermKind.HIDDEN or term.text == label else f"{term.text} → {label}"


def find_concepts(typed: str, concepts: QuerySet[Concept]) -> QuerySet[Concept]:
    """Those with a term that holds the text: equal terms first, then those that start with it.
    A notation, or the URI that a concept is mapped to, finds it too."""
    key = name_key(typed)
    if not key:
        return concepts.none()
    equal = Q(key=key) | Q(stem_key__in=stem_keys(typed))

    def having(condition: Q) -> Q:
        return Q(pk__in=Term.objects.filter(condition).values("concept"))

    def identified(condition: Q) -> Q:
        own = Identifier.objects.exclude(kind=IdentifierKind.REPLACEMENT).filter(condition)
        return Q(pk__in=own.values("concept"))

    code = Q(kind=IdentifierKind.NOTATION, value__istartswith=typed.strip()) | Q(
        value=typed.strip()
    )
    closeness = Case(
        When(having(equal) | identified(Q(value__iexact=typed.strip())), then=0),
        When(having(starts_with("key", key)), then=1),
        default=2,
    )
    return concepts.filter(having(equal | Q(key__contains=key)) | identified(code)).order_by(
        "is_deprecated", closeness, Lower("label"), "pk"
    )


def matched_name(typed: str, concept: Concept) -> str:
    """The concept's label, after the synonym by which `find_concepts` found it."""
    key = name_key(typed)
    if key in name_key(concept.label):
        return concept.label
    found = (term for term in concept.terms.all() if key in term.key)
    return next(map(pointer, found), concept.label)
