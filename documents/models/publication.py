from django.db import models


class Publication(models.Model):
    """A document that harvesters have been offered. It outlasts the document, to tell them so."""

    id = models.BigIntegerField(primary_key=True, help_text="The document's.")
    set_spec = models.CharField(max_length=100)
    state = models.CharField(max_length=32, help_text="A digest. Empty once it is withdrawn.")
    datestamp = models.DateTimeField()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"publication {self.pk}"
