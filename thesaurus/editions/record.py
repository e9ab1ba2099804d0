"""Puts what a reviser did in the history."""

from thesaurus.curation.differences import Difference, pack_differences
from thesaurus.editions.reviser import Reviser
from thesaurus.models import Change, Patch


def save_patch(reviser: Reviser, change: Change) -> list[Difference]:
    change.save()
    reviser.patcher.settle(change)
    differences = reviser.comparison.differences()
    Patch.objects.create(
        change=change,
        counts=reviser.comparison.counts(),
        rows=reviser.patcher.packed(),
        differences=pack_differences(differences),
    )
    return differences
