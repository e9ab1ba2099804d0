"""Small reads for which the ORM is too slow or too clumsy."""

from core.database import rows


def collection_publicity() -> list[tuple[int, bool, bool]]:
    """Each one's key, whether it is public, and whether it shows restricted parts."""
    return rows("SELECT id, is_public, shows_restricted FROM documents_collection")
