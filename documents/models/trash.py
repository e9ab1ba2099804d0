from datetime import datetime, timedelta

from django.db import models
from django.utils.translation import gettext_lazy as _

from documents.models.collection import Collection

TRASH_DAYS = 30


class TrashKind(models.TextChoices):
    DOCUMENT = "document", _("document")
    THESAURUS = "thesaurus", _("thesaurus")


class TrashItem(models.Model):
    """A deleted document or thesaurus. Its rows have left their tables, so no query finds them."""

    kind = models.CharField(_("kind"), max_length=20, choices=TrashKind)
    key = models.BigIntegerField(help_text="The id that it had, and gets again.")
    name = models.CharField(_("name"), max_length=500)
    collection = models.ForeignKey(
        Collection, models.SET_NULL, null=True, related_name="+", verbose_name=_("collection")
    )
    author = models.CharField(_("deleted by"), max_length=150, blank=True)
    deleted_at = models.DateTimeField(_("deleted"), auto_now_add=True, db_index=True)

    class Meta:
        ordering = ["-id"]
        default_permissions = ()
        verbose_name = _("item in the trash")
        verbose_name_plural = _("trash")

    def __str__(self) -> str:
        return self.name

    @property
    def expires_at(self) -> datetime:
        return self.deleted_at + timedelta(days=TRASH_DAYS)


class TrashPack(models.Model):
    """Some rows of an item. `documents.storage.row_packs` describes the format."""

    item = models.ForeignKey(TrashItem, models.CASCADE, related_name="packs")
    model = models.CharField(max_length=100, help_text="Its label.")
    content = models.BinaryField()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"rows of {self.model}"
