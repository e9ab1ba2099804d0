"""The whole store as one archive that any supported database can load."""

from dodi.backup.restoring import restore
from dodi.backup.saving import back_up

__all__ = ["back_up", "restore"]
