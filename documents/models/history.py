from django.db import models
from django.utils.translation import gettext_lazy as _

from documents.models.document import Document


class Operation(models.TextChoices):
    INSERT_BEFORE = "insert_before", _("Inserted")
    INSERT_AFTER = "insert_after", _("Inserted")
    APPEND = "append", _("Appended")
    REPLACE = "replace", _("Replaced")
    REMOVE = "remove", _("Removed")
    ADD_TERM = "add_term", _("Added the term")
    RENAME_TERM = "rename_term", _("Renamed the term")
    MOVE_TERM = "move_term", _("Moved the term")
    REMOVE_TERM = "remove_term", _("Removed the term")
    IMPORT = "import", _("Imported again")
    UNDO = "undo", _("Undid an edit of")


class Edit(models.Model):
    """One entry of a document's history."""

    document = models.ForeignKey(Document, models.CASCADE, related_name="edits")
    version = models.PositiveIntegerField(help_text="The version that it made.")
    author = models.CharField(
        _("author"), max_length=150, blank=True, help_text="A name, which outlasts the account."
    )
    made_at = models.DateTimeField(_("time"), auto_now_add=True)
    operation = models.CharField(_("operation"), max_length=20, choices=Operation)
    element = models.PositiveIntegerField(help_text="The new, changed or removed element.")
    summary = models.TextField(help_text="The element's name and first words, or the term.")
    undoes = models.OneToOneField(
        "self", models.DO_NOTHING, null=True, related_name="undone_by", db_constraint=False
    )
    reversal = models.BinaryField(help_text="What undoing it takes, as compressed JSON.")
    differences = models.JSONField(null=True, help_text="Of an import, or of the undo of one.")

    class Meta:
        ordering = ["-id"]
        default_permissions = ()
        verbose_name = _("edit")
        verbose_name_plural = _("edits")

    def __str__(self) -> str:
        return f"{self.operation} {self.summary}"


class EditPack(models.Model):
    """Rows of the version that an import replaced, as `documents.storage.row_packs` packs them."""

    edit = models.ForeignKey(Edit, models.CASCADE, related_name="packs")
    model = models.CharField(max_length=100, help_text="Its label.")
    content = models.BinaryField()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"rows of {self.model}"
