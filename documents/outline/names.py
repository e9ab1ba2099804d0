"""The names by which outline nodes are found."""

from collections.abc import Iterable

from core.analysis.words import bracketed_names, name_key
from core.database import insert_rows
from documents.models import NodeName


def name_keys(label: str, code: str) -> set[str]:
    return {name_key(name) for name in (label, *bracketed_names(label), code) if name} - {""}


def insert_names(nodes: Iterable[tuple[int, str, str]]) -> None:
    """Takes the key, label and code of each node."""
    names = ((node, key) for node, label, code in nodes for key in name_keys(label, code))
    insert_rows(NodeName, ["node_id", "key"], names)


def replace_names(node: int, label: str, code: str) -> None:
    NodeName.objects.filter(node=node).delete()
    insert_names([(node, label, code)])
