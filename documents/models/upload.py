from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _


class UploadKind(models.TextChoices):
    DOCUMENTS = "documents", _("XML documents or archives")
    CLASSIFICATION = "classification", _("A classification: a table or a list")


class UploadState(models.TextChoices):
    WAITING = "waiting", _("Waiting")
    RUNNING = "running", _("Importing")
    DONE = "done", _("Finished")
    FAILED = "failed", _("Stopped")


class Upload(models.Model):
    """An import that runs in the background, and then its report."""

    owner = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.CASCADE, related_name="+", verbose_name=_("owner")
    )
    names = models.JSONField(help_text="Of the uploaded files, in order.")
    kind = models.CharField(_("kind"), max_length=14, choices=UploadKind)
    options = models.JSONField()
    language = models.CharField(max_length=35, help_text="Of the report.")
    state = models.CharField(
        _("state"), max_length=7, choices=UploadState, default=UploadState.WAITING
    )
    attempts = models.PositiveSmallIntegerField(default=0)
    percent = models.PositiveSmallIntegerField(default=0)
    detail = models.TextField(blank=True, help_text="Why it stopped.")
    report = models.JSONField(default=dict)
    made_at = models.DateTimeField(_("time"), auto_now_add=True)

    class Meta:
        ordering = ["-id"]
        default_permissions = ()
        verbose_name = _("upload")
        verbose_name_plural = _("uploads")

    def __str__(self) -> str:
        others = len(self.names) - 1
        return f"{self.names[0]} (+{others})" if others else self.names[0]

    def get_absolute_url(self) -> str:
        return reverse("admin:documents_upload_change", args=[self.pk])

    @property
    def is_finished(self) -> bool:
        return self.state in (UploadState.DONE, UploadState.FAILED)


class UploadChunk(models.Model):
    """A piece of an uploaded file, kept until the import ends. Keys give the order."""

    upload = models.ForeignKey(Upload, models.CASCADE, related_name="chunks")
    file = models.PositiveIntegerField(help_text="An index into the upload's names.")
    content = models.BinaryField()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"chunk {self.pk}"
