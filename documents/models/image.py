from typing import Any

from django.core.validators import RegexValidator
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from documents.models.document import Document

HOST = r"^[A-Za-z0-9-]+(\.[A-Za-z0-9-]+)*(:[0-9]{1,5})?\Z"


class Image(models.Model):
    """A file that was imported with a document. It is served while the XML refers to it."""

    document = models.ForeignKey(Document, models.CASCADE, related_name="images")
    name = models.TextField(help_text="Its path from the document's folder, with ~ for `..`.")
    references = models.JSONField(help_text="The ways in which the XML names it.")
    checksum = models.CharField(max_length=64)
    media_type = models.CharField(max_length=40)
    width = models.PositiveIntegerField(null=True)
    height = models.PositiveIntegerField(null=True)
    thumbnail = models.BinaryField(help_text="WebP; empty if the file itself is small enough.")
    converted = models.BinaryField(help_text="WebP; empty if browsers can show the file itself.")
    content = models.BinaryField()

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("api:document-file", args=[self.document_id, self.name])


class ImageHost(models.Model):
    name = models.CharField(
        _("host"),
        max_length=253,
        unique=True,
        validators=[
            RegexValidator(HOST, _("Give only a host's name, such as images.example.org."))
        ],
        help_text=_("Its images are shown in the reader, so it learns your visitors' addresses."),
    )

    class Meta:
        ordering = ["name"]
        verbose_name = _("image host")
        verbose_name_plural = _("image hosts")

    def __str__(self) -> str:
        return self.name

    def save(self, *arguments: Any, **options: Any) -> None:
        self.clean()
        super().save(*arguments, **options)

    def clean(self) -> None:
        self.name = self.name.lower()
