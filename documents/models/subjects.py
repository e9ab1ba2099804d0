from django.db import models
from django.utils.translation import gettext_lazy as _

from documents.models.document import Document


class SubjectDecision(models.Model):
    """A curator's yes or no to a subject for an outline node. It lies beside the XML."""

    document = models.ForeignKey(
        Document, models.CASCADE, related_name="+", db_index=False, verbose_name=_("document")
    )
    element = models.PositiveIntegerField(help_text="The node's, since ids outlast an import.")
    # Not a key, so that it outlasts its thesaurus.
    uri = models.CharField(_("URI"), max_length=800)
    label = models.TextField(_("subject"))
    is_accepted = models.BooleanField(_("accepted"))
    author = models.CharField(_("author"), max_length=150, blank=True)
    made_at = models.DateTimeField(_("time"), auto_now=True)

    class Meta:
        ordering = ["-made_at", "-id"]
        default_permissions = ()
        verbose_name = _("subject")
        verbose_name_plural = _("subjects")
        constraints = [
            models.UniqueConstraint(fields=["document", "element", "uri"], name="one_decision")
        ]

    def __str__(self) -> str:
        return self.label
