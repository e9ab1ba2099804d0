from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from documents.models import OutlineNode
from thesaurus.models.vocabulary import Concept, Thesaurus


class Action(models.TextChoices):
    CREATE = "create", _("Added")
    EDIT = "edit", _("Edited")
    PREFER = "prefer", _("New preferred term")
    MERGE = "merge", _("Merged")
    MOVE = "move", _("Moved")
    DEPRECATE = "deprecate", _("Deprecated")
    RESTORE = "restore", _("Back in use")
    DELETE = "delete", _("Deleted")
    RENAME_DUMMY = "rename_dummy", _("Dummy renamed")
    NEW_THESAURUS = "new_thesaurus", _("Thesaurus added")
    SETTINGS = "settings", _("Settings changed")
    IMPORT = "import", _("Imported")
    NEW_EDITION = "new_edition", _("New edition imported")
    FILE_OF_EDITS = "file_of_edits", _("Edited from a file")
    DERIVE = "derive", _("Derived from an outline")
    UNDO = "undo", _("Undone")


class Change(models.Model):
    """One act of curation. `thesaurus.curation.journal` writes it and describes `steps`."""

    thesaurus = models.ForeignKey(
        Thesaurus, models.CASCADE, null=True, related_name="changes", verbose_name=_("thesaurus")
    )
    author = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+"
    )
    # Outlives the account.
    author_name = models.CharField(_("author"), max_length=150, blank=True)
    made_at = models.DateTimeField(_("time"), auto_now_add=True)
    action = models.CharField(_("action"), max_length=20, choices=Action)
    label = models.TextField(help_text="Of what was acted on, at the time.")
    # These two may have been deleted since.
    concept = models.ForeignKey(
        Concept, models.DO_NOTHING, null=True, related_name="+", db_constraint=False, db_index=False
    )
    node = models.ForeignKey(
        OutlineNode,
        models.DO_NOTHING,
        null=True,
        related_name="+",
        db_constraint=False,
        db_index=False,
    )
    from_outline = models.BooleanField(
        default=False, help_text="Only those who may see the concept or the node see the change."
    )
    steps = models.JSONField()
    undoes = models.OneToOneField("self", models.SET_NULL, null=True, related_name="undone_by")

    class Meta:
        ordering = ["-id"]
        default_permissions = ["view"]
        verbose_name = _("change")
        verbose_name_plural = _("history")

    def __str__(self) -> str:
        return self.label


class ChangedConcept(models.Model):
    """A concept that a change touched. It may have been deleted since."""

    change = models.ForeignKey(Change, models.CASCADE, related_name="subjects")
    concept = models.ForeignKey(Concept, models.DO_NOTHING, related_name="+", db_constraint=False)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"change {self.change_id}, concept {self.concept_id}"
