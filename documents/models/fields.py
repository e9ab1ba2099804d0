from django.db import models

from documents.models.document import Document, Partition


class FieldSet(models.Model):
    """The field values that one partition gives to one outline node. They go with the partition."""

    document = models.ForeignKey(Document, models.CASCADE, related_name="+", db_index=False)
    element = models.PositiveIntegerField(help_text="The node's.")
    partition = models.ForeignKey(
        Partition, models.DO_NOTHING, related_name="+", db_constraint=False
    )
    content = models.TextField(help_text="JSON; see `documents.storage.field_rows.Value`.")

    class Meta:
        indexes = [models.Index(fields=["document", "element"], name="field_set_node")]

    def __str__(self) -> str:
        return self.content
