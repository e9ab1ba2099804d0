"""Which of a concept's terms stands for it."""

from collections.abc import Iterable, Sequence

from django.db.models import Case, Expression, OuterRef, Q, QuerySet, Subquery, When
from django.db.models.functions import Coalesce

from core.database import batches
from thesaurus.models import Concept, Term, TermKind

_KIND_ORDER: list[str] = [TermKind.PREFERRED, TermKind.SYNONYM, TermKind.HIDDEN]


def display_label(terms: Iterable[tuple[str, str, str]], language: str = "en") -> str:
    """Of (text, language, kind): the first preferred term in the language, else in none, else in
    English, else in any. A concept that has no preferred term shows a synonym."""

    def rank(term: tuple[str, str, str]) -> tuple[int, bool, bool, bool, bool]:
        _text, tag, kind = term
        primary = tag.partition("-")[0].lower()
        return (
            _KIND_ORDER.index(kind),
            tag != language,
            primary != language,
            tag != "",
            primary != "en",
        )

    return min(terms, key=rank, default=("", "", ""))[0]


def is_in(tag: str, language: str) -> bool:
    """`de-at` is in `de`, and `de` will do for `de-at`."""
    return tag.partition("-")[0].lower() == language.replace("_", "-").partition("-")[0].lower()


def _preferred_in(language: str) -> QuerySet[Term]:
    """The exact tag first."""
    tag = language.lower().replace("_", "-")
    primary = tag.partition("-")[0]
    own = Q(language=primary) | Q(language__startswith=f"{primary}-")
    closeness = Case(When(language=tag, then=0), default=1)
    return Term.objects.filter(own, kind=TermKind.PREFERRED).order_by(closeness, "language", "pk")


def label_in(language: str) -> Expression:
    """For ordering concepts."""
    own = _preferred_in(language).filter(concept=OuterRef("pk")).values("text")[:1]
    return Coalesce(Subquery(own), "label")


def in_language(concepts: Sequence[Concept], language: str) -> Sequence[Concept]:
    """Labels each with its preferred term in the language. One that has none keeps its label."""
    labels: dict[int, str] = {}
    for some in batches({concept.pk for concept in concepts} if language else ()):
        terms = _preferred_in(language).filter(concept__in=some)
        labels |= dict(reversed(list(terms.values_list("concept", "text"))))
    for concept in concepts:
        concept.label = labels.get(concept.pk, concept.label)
    return concepts
