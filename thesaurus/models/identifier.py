from django.db import models
from django.utils.translation import gettext_lazy as _

from thesaurus.models.vocabulary import URI_LENGTH, Concept


class IdentifierKind(models.TextChoices):
    """The values of the mappings are the names of the SKOS properties."""

    NOTATION = "notation", _("notation")
    EXACT = "exactMatch", _("exact match")
    CLOSE = "closeMatch", _("close match")
    BROAD = "broadMatch", _("broader match")
    NARROW = "narrowMatch", _("narrower match")
    RELATED = "relatedMatch", _("related match")
    COLLECTION = "collection", _("group")
    REPLACEMENT = "replacement", _("replaced by")


class Identifier(models.Model):
    """An index of `Concept.statements`: a code of the concept, or a URI that it points to."""

    concept = models.ForeignKey(Concept, models.CASCADE, related_name="identifiers")
    kind = models.CharField(max_length=12, choices=IdentifierKind)
    value = models.CharField(max_length=URI_LENGTH)

    class Meta:
        default_permissions = ()
        indexes = [models.Index(fields=["value"], name="identifier_value")]

    def __str__(self) -> str:
        return self.value
