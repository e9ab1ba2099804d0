"""What someone may see. Thesauri are public, except where they repeat a document's words."""

from django.db.models import Exists, Func, IntegerField, OuterRef, Q, QuerySet, Subquery

from documents.access.rules import Access
from thesaurus.models import Change, Concept, NodeLink, Proposal, ProposalKind, Term, Thesaurus


def visible_concepts(access: Access) -> QuerySet[Concept]:
    """A concept that was made from outline nodes needs one node that may be seen."""
    if access.is_unlimited:
        return Concept.objects.all()
    links = NodeLink.objects.filter(_may_see_node(access), concept=OuterRef("pk"))
    return Concept.objects.filter(Q(from_outline=False) | Exists(links))


def of_visible_concept(access: Access, field: str = "concept") -> Q:
    """For rows that refer to a concept."""
    if access.is_unlimited:
        return Q()
    return Q(Exists(visible_concepts(access).filter(pk=OuterRef(field))))


def visible_terms(access: Access) -> QuerySet[Term]:
    return Term.objects.filter(of_visible_concept(access))


def visible_thesauri(access: Access) -> QuerySet[Thesaurus]:
    """One whose concepts are all hidden is hidden too, since it may bear a document's name."""
    if access.is_unlimited:
        return Thesaurus.objects.all()
    return Thesaurus.objects.filter(
        Exists(visible_concepts(access).filter(thesaurus=OuterRef("pk")))
        | ~Exists(Concept.objects.filter(thesaurus=OuterRef("pk")))
    )


def counted_thesauri(access: Access) -> QuerySet[Thesaurus]:
    """Each with the `concept_count` that may be seen."""
    own = visible_concepts(access).filter(thesaurus=OuterRef("pk"))
    return visible_thesauri(access).defer("statements").annotate(concept_count=count_of(own))


def count_of(rows: QuerySet) -> Subquery:
    return Subquery(rows.values(count=Func("pk", function="COUNT", output_field=IntegerField())))


def visible_changes(access: Access) -> QuerySet[Change]:
    if access.is_unlimited:
        return Change.objects.all()
    return Change.objects.filter(
        Q(thesaurus=None) | Q(thesaurus__in=visible_thesauri(access)),
        Q(from_outline=False) | of_visible_concept(access) | _may_see_node(access),
    )


def visible_proposals(access: Access) -> QuerySet[Proposal]:
    of_concept = Q(concept=None) | Exists(visible_concepts(access).filter(pk=OuterRef("concept")))
    conflicts = Q(kind=ProposalKind.CONFLICT) & of_concept
    return Proposal.objects.filter(Q(kind=ProposalKind.MISSED) | conflicts | _may_see_node(access))


def _may_see_node(access: Access) -> Q:
    return Q(Exists(access.quotable_nodes().filter(pk=OuterRef("node"))))
