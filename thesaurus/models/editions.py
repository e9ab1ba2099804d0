from django.db import models

from thesaurus.models.history import Change
from thesaurus.models.vocabulary import Thesaurus


class Edition(models.Model):
    """What a thesaurus's file said, against which the next one is merged."""

    thesaurus = models.ForeignKey(Thesaurus, models.CASCADE, related_name="editions")
    change = models.OneToOneField(
        Change, models.CASCADE, null=True, help_text="None if it was worked out from the history."
    )
    follows = models.ForeignKey("self", models.SET_NULL, null=True, related_name="+")
    is_undone = models.BooleanField(default=False)
    concepts = models.BinaryField(help_text="`thesaurus.editions.baseline` reads it.")

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"edition {self.pk} of thesaurus {self.thesaurus_id}"


class Patch(models.Model):
    """What a change did to rows, packed, where they may be too many for `Change.steps`."""

    change = models.OneToOneField(Change, models.CASCADE, primary_key=True)
    counts = models.JSONField(help_text="Of concepts, by what became of them.")
    rows = models.BinaryField(help_text="`thesaurus.curation.patches` reads it.")
    differences = models.BinaryField(help_text="`thesaurus.curation.differences` reads it.")

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"patch of change {self.change_id}"
