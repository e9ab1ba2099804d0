import hashlib
import json
from functools import lru_cache
from typing import Any, Self

from django.db import models


class AppliedProfile(models.Model):
    """A profile as it was when applied, which its documents share.

    A row never changes and is never deleted, so the trash can refer to it and any process keep it.
    """

    digest = models.CharField(max_length=32, primary_key=True, help_text="Of the definition.")
    name = models.TextField()
    definition = models.JSONField()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.name

    @classmethod
    def of(cls, definition: dict[str, Any]) -> Self:
        """Not yet saved."""
        digest = hashlib.sha256(json.dumps(definition, sort_keys=True).encode()).hexdigest()
        return cls(digest[:32], definition["name"], definition)


@lru_cache(maxsize=256)
def applied_definition(digest: str) -> dict[str, Any]:
    return AppliedProfile.objects.get(pk=digest).definition
