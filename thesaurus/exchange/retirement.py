"""Which of a thesaurus's concepts local work has touched, or needs."""

from django.db.models import Q

from thesaurus.models import (
    Action,
    Change,
    ChangedConcept,
    Concept,
    NodeLink,
    Note,
    Relation,
    Term,
    Thesaurus,
)


def worked_on(thesaurus: Thesaurus) -> set[int]:
    changes = thesaurus.changes.exclude(action=Action.NEW_EDITION)
    return set(ChangedConcept.objects.filter(change__in=changes).values_list("concept", flat=True))


def retired_by_curators(thesaurus: Thesaurus) -> set[int]:
    """A new edition does not bring these back into use."""
    acts = thesaurus.changes.filter(action__in=[Action.MERGE, Action.DEPRECATE])
    standing = [change.concept_id for change in acts.defer("steps") if _stands(change)]
    deprecated = thesaurus.concepts.filter(is_deprecated=True).values_list("pk", flat=True)
    return set(deprecated).intersection(standing)


def _stands(change: Change) -> bool:
    return not hasattr(change, "undone_by") or not _stands(change.undone_by)


def used_locally(thesaurus: Thesaurus) -> set[int]:
    ours = Q(concept__thesaurus=thesaurus)
    relations = Relation.objects.filter(is_local=True)
    retired = retired_by_curators(thesaurus)
    replaced = Concept.objects.filter(replaced_by__thesaurus=thesaurus).values_list(
        "pk", "is_local", "thesaurus", "replaced_by"
    )
    return {
        *retired,
        *NodeLink.objects.filter(ours).values_list("concept", flat=True),
        *Term.objects.filter(ours, is_local=True).values_list("concept", flat=True),
        *Note.objects.filter(ours, is_local=True).values_list("concept", flat=True),
        *relations.filter(source__thesaurus=thesaurus).values_list("source", flat=True),
        *relations.filter(target__thesaurus=thesaurus).values_list("target", flat=True),
        *(
            replacement
            for key, is_local, home, replacement in replaced
            if is_local or key in retired or home != thesaurus.pk
        ),
    }
