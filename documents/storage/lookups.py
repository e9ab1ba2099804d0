"""Small reads for which the ORM is too slow or too clumsy."""

from core.database import rows


def collection_publicity() -> list[tuple[int, bool]]:
    """Each collection's key, and whether it is public. Every request asks."""
    return rows("SELECT id, is_public FROM documents_collection")
