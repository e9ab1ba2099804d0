"""Which thesauri a collection is searched with."""

from collections.abc import Iterable

from core.database import rows


def thesauri_by_collection(collections: Iterable[int]) -> dict[int, frozenset[int]]:
    """Those that it has chosen, or else all that are used by default."""
    listed = rows(
        "SELECT t.id, t.expands_by_default, c.collection_id FROM thesaurus_thesaurus t"
        " LEFT JOIN thesaurus_thesaurus_collections c ON c.thesaurus_id = t.id"
    )
    usual = frozenset(key for key, by_default, _chooser in listed if by_default)
    return {
        collection: frozenset(key for key, _, chooser in listed if chooser == collection) or usual
        for collection in set(collections)
    }


def similarity_thesauri(collections: Iterable[int]) -> dict[int, frozenset[int]]:
    """Those that each collection is searched with, and those that are off by default."""
    sql = "SELECT id FROM thesaurus_thesaurus WHERE NOT expands_by_default"
    reserved = {key for (key,) in rows(sql)}
    return {key: used | reserved for key, used in thesauri_by_collection(collections).items()}
