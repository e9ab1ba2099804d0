from typing import Any

from django.db import models
from django.db.models.signals import post_save
from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from core.analysis.words import KEY_LENGTH
from documents.models import Document, OutlineNode
from thesaurus.models.vocabulary import Concept, Thesaurus


class ProposalKind(models.TextChoices):
    ABBREVIATION = "abbreviation", _("abbreviation")
    BILINGUAL = "bilingual", _("bilingual label")
    MISSED = "missed", _("search that found nothing")
    CONFLICT = "conflict", _("conflict with an edition")


class ProposalState(models.TextChoices):
    OPEN = "open", _("open")
    ACCEPTED = "accepted", _("accepted")
    REJECTED = "rejected", _("rejected")


class Proposal(models.Model):
    """`text`, as a synonym of `name`. A search that found nothing has no `name`.

    A conflict offers an edition's version of a part of the concept whose label is `text`.
    """

    kind = models.CharField(_("kind"), max_length=12, choices=ProposalKind)
    key = models.CharField(max_length=2 * KEY_LENGTH + 1)
    text = models.TextField(_("term"))
    name = models.TextField(blank=True)
    count = models.PositiveIntegerField(default=1, help_text="Documents, or searches.")
    node = models.ForeignKey(
        OutlineNode,
        models.DO_NOTHING,
        null=True,
        related_name="+",
        db_constraint=False,
        db_index=False,
        help_text="Where it was read. Only those who may see the node see the proposal.",
    )
    thesaurus = models.ForeignKey(Thesaurus, models.CASCADE, null=True, related_name="+")
    concept = models.ForeignKey(
        Concept,
        models.DO_NOTHING,
        null=True,
        related_name="+",
        db_constraint=False,
        db_index=False,
        help_text="It may have been deleted since.",
    )
    offer = models.JSONField(null=True, help_text="`thesaurus.editions.conflicts` reads it.")
    state = models.CharField(max_length=8, choices=ProposalState, default=ProposalState.OPEN)

    class Meta:
        default_permissions = ["view", "change"]
        verbose_name = _("proposal")
        verbose_name_plural = _("review queue")
        constraints = [models.UniqueConstraint(fields=["kind", "key"], name="one_proposal")]

    def __str__(self) -> str:
        return self.text


@receiver(post_save, sender=Document)
def withdraw_proposals(instance: Document, **_rest: Any) -> None:
    """They may quote a part that is now restricted. The next harvest renews those that do not."""
    if instance.restricted_count:
        Proposal.objects.filter(node__document=instance).update(node=None)
