"""The whole store as one archive that any supported database can load."""

from dodi.backup.restore import restore
from dodi.backup.save import back_up

__all__ = ["back_up", "restore"]
