from typing import Any

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from core.store_format import FORMAT, REVISION
from documents.models.collection import Collection
from documents.models.profile import AppliedProfile, applied_definition

# The paper's advice: past this share, the tree itself wants reshaping.
ADVISED_DUMMY_SHARE = 0.1


def current_format() -> int:
    return FORMAT


def current_revision() -> int:
    return REVISION


class Store(models.Model):
    """One row, which writers lock."""

    # Bulk inserts need their keys beforehand, and a key is never given twice.
    next_key = models.BigIntegerField(default=1)
    # An upgrade sets these last.
    format = models.PositiveSmallIntegerField(default=current_format)
    revision = models.PositiveSmallIntegerField(default=current_revision)

    def __str__(self) -> str:
        return "store"

    def reserve_keys(self, count: int) -> int:
        """The first of `count` fresh keys, for partitions, blocks or outline nodes."""
        Store.objects.update(next_key=models.F("next_key") + count)
        self.next_key = Store.objects.values_list("next_key", flat=True).get()
        return self.next_key - count


class Document(models.Model):  # type: ignore[django-manager-missing]  # mptt has no stubs.
    collection = models.ForeignKey(
        Collection, models.PROTECT, related_name="documents", verbose_name=_("collection")
    )
    name = models.CharField(_("name"), max_length=500, db_index=True)
    title = models.TextField(_("title"))
    version = models.PositiveIntegerField(_("version"), default=1)
    generation = models.BigIntegerField(help_text="A cache key that changes with the version.")
    checksum = models.CharField(max_length=64, help_text="SHA-256 of the imported file.")
    edit_count = models.PositiveIntegerField(default=0, help_text="Since the file was imported.")
    first_undoable = models.BigIntegerField(
        default=0, help_text="Edits with a lower key were made before the file was imported."
    )
    origin = models.TextField(default="", help_text="The folder or archive that held the file.")
    revision = models.PositiveSmallIntegerField(
        default=current_revision, help_text="Of the analysis that its outline and index come from."
    )
    changed_at = models.DateTimeField(_("changed"), auto_now=True)
    applied_profile = models.ForeignKey(
        AppliedProfile, models.DO_NOTHING, related_name="+", db_constraint=False, db_index=False
    )
    has_chosen_profile = models.BooleanField(
        default=False, help_text="Someone chose the profile, so a new import keeps it."
    )
    is_aligned = models.BooleanField(_("aligned with dummies"), default=False)
    prolog = models.TextField(blank=True, help_text="What precedes the root element.")
    epilog = models.TextField(blank=True, help_text="What follows the root element.")
    element_count = models.PositiveIntegerField(_("elements"), default=0)
    next_element = models.PositiveIntegerField(default=1)
    next_nid = models.PositiveIntegerField(default=1)
    height = models.PositiveSmallIntegerField(_("deepest level"), default=0)
    node_count = models.PositiveIntegerField(_("outline nodes"), default=0)
    dummy_count = models.PositiveIntegerField(_("dummy nodes"), default=0)
    kind_ranks = models.JSONField(default=dict, help_text="The place of each kind of node.")
    restricted_count = models.PositiveIntegerField(_("restricted parts"), default=0)
    is_restricted = models.BooleanField(default=False, help_text="Nothing of it is public.")
    last_restricted = models.PositiveIntegerField(
        default=0, help_text="The latest version that had restricted parts."
    )

    class Meta:
        ordering = ["name", "id"]
        verbose_name = _("document")
        verbose_name_plural = _("documents")
        constraints = [models.UniqueConstraint(fields=["collection", "name"], name="one_name")]

    def __str__(self) -> str:
        return self.name

    def save(self, *arguments: Any, **options: Any) -> None:
        self.note_restricted(self.restricted_count, self.is_restricted)
        super().save(*arguments, **options)

    def get_absolute_url(self) -> str:
        return reverse("reader", args=[self.pk])

    def note_restricted(self, count: int, is_root: bool) -> None:
        self.restricted_count, self.is_restricted = count, is_root
        if count:
            self.last_restricted = self.version

    @property
    def profile(self) -> dict[str, Any]:
        """Shared with other documents, so not to be changed."""
        if Document.applied_profile.is_cached(self):
            return self.applied_profile.definition
        return applied_definition(self.applied_profile_id)

    @property
    def has_restricted_parts(self) -> bool:
        return bool(self.restricted_count or self.is_restricted)

    @property
    def is_classification(self) -> bool:
        return self.profile["name"] == "dodi"

    @property
    def dummy_share(self) -> float:
        return self.dummy_count / self.node_count if self.node_count else 0.0

    @property
    def has_too_many_dummies(self) -> bool:
        return self.dummy_share > ADVISED_DUMMY_SHARE


class Attachment(models.Model):
    """A DTD or entity file that the document was read with."""

    document = models.ForeignKey(Document, models.CASCADE, related_name="attachments")
    name = models.TextField()
    content = models.BinaryField(help_text="Compressed with Zstandard.")

    def __str__(self) -> str:
        return self.name


class Partition(models.Model):
    """An immutable stretch of a document. `documents.storage.partition` describes the format."""

    id = models.BigIntegerField(primary_key=True)
    document = models.ForeignKey(
        Document, models.CASCADE, related_name="partitions", db_index=False
    )
    position = models.BigIntegerField(help_text="Orders the partitions; has gaps.")
    floor = models.SmallIntegerField(help_text="The least depth at which an element ends here.")
    arrays = models.BinaryField()
    xml = models.BinaryField()

    class Meta:
        indexes = [
            models.Index(fields=["document", "position", "floor", "id"], name="partition_order")
        ]

    def __str__(self) -> str:
        return f"partition {self.pk}"


class ElementRange(models.Model):
    """A run of consecutive element ids, and the partition that holds their start tags."""

    document = models.ForeignKey(Document, models.CASCADE, related_name="+", db_index=False)
    first = models.PositiveIntegerField()
    last = models.PositiveIntegerField()
    partition = models.ForeignKey(
        Partition, models.DO_NOTHING, related_name="+", db_constraint=False
    )

    class Meta:
        indexes = [models.Index(fields=["document", "first"], name="element_range_start")]

    def __str__(self) -> str:
        return f"{self.first}-{self.last}"
