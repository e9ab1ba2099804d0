"""What becomes of the concepts that a new edition lacks."""

from django.db.models import F, Q, QuerySet
from django.utils.translation import gettext as _

from thesaurus.formats.vocabulary import Vocabulary
from thesaurus.models import Action, Concept, NodeLink, Note, Relation, Term, Thesaurus
from thesaurus.storage.rows import delete_rows, in_batches


def retire_missing(thesaurus: Thesaurus, edition: Vocabulary) -> tuple[int, int]:
    """Removes them, but only deprecates those that local work uses. Returns the two numbers."""
    imported = thesaurus.concepts.filter(is_local=False, from_outline=False).order_by("pk")
    missing = [
        concept
        for concept in imported.values_list("pk", "uri", "label", "is_deprecated", named=True)
        if concept.uri not in edition.concepts
    ]
    needed = _used_locally(thesaurus) if missing else set()
    removed, deprecated = [], []
    for concept in missing:
        if concept.pk not in needed:
            removed.append(concept.pk)
            problem = _("Concepts that this edition lacks are removed")
            edition.warnings.add(problem, concept.label)
        elif not concept.is_deprecated:
            deprecated.append(concept.pk)
            problem = _("Concepts that this edition lacks but local work uses are deprecated")
            edition.warnings.add(problem, concept.label)
    for some in in_batches(Relation, [concept.pk for concept in missing], "source"):
        some.filter(is_local=False).delete()
    for some in in_batches(Concept, deprecated):
        some.update(is_deprecated=True, version=F("version") + 1)
    delete_rows(Concept, removed)
    return len(removed), len(deprecated)


def retired_by_curators(thesaurus: Thesaurus) -> QuerySet[Concept]:
    """A new edition does not bring these back into use."""
    changes = thesaurus.changes.filter(action__in=[Action.MERGE, Action.DEPRECATE], undone_by=None)
    return thesaurus.concepts.filter(is_deprecated=True, pk__in=changes.values("concept"))


def _used_locally(thesaurus: Thesaurus) -> set[int]:
    ours = Q(concept__thesaurus=thesaurus)
    relations = Relation.objects.filter(is_local=True)
    replaced = Concept.objects.filter(
        Q(is_local=True) | Q(pk__in=retired_by_curators(thesaurus)) | ~Q(thesaurus=thesaurus)
    )
    return {
        *NodeLink.objects.filter(ours).values_list("concept", flat=True),
        *Term.objects.filter(ours, is_local=True).values_list("concept", flat=True),
        *Note.objects.filter(ours, is_local=True).values_list("concept", flat=True),
        *relations.filter(source__thesaurus=thesaurus).values_list("source", flat=True),
        *relations.filter(target__thesaurus=thesaurus).values_list("target", flat=True),
        *replaced.filter(replaced_by__thesaurus=thesaurus).values_list("replaced_by", flat=True),
    }
