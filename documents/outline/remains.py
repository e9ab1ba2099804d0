"""What removed nodes leave behind, so that a move or an undo gives them back their identity."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from typing import Any, Self

from django.apps import apps
from django.db.models import CASCADE

from core.database import batches
from documents.models import OutlineNode

# A model's label, and a row of it.
Link = tuple[str, dict[str, Any]]
# A dummy's key and the label that an expert gave it, by its real parent and level.
Dummies = dict[tuple[int, int], tuple[int, str]]


@dataclass
class Remains:
    # The key and nid, by element.
    nodes: dict[int, tuple[int, int]] = field(default_factory=dict)
    dummies: Dummies = field(default_factory=dict)
    links: list[Link] = field(default_factory=list)

    def only(self, keys: Collection[int]) -> Self:
        return type(self)(
            {element: node for element, node in self.nodes.items() if node[0] in keys},
            {place: dummy for place, dummy in self.dummies.items() if dummy[0] in keys},
        )

    def to_json(self) -> list[Any]:
        return [list(self.nodes.items()), list(self.dummies.items()), self.links]

    @classmethod
    def from_json(cls, data: list[Any]) -> Self:
        nodes, dummies, links = data
        return cls(dict(nodes), {tuple(place): dummy for place, dummy in dummies}, links)


def linking_models() -> Iterator[tuple[Any, str]]:
    """The models whose rows go with a node, such as synonym links and grants, and their column."""
    for relation in OutlineNode._meta.get_fields(include_hidden=True):
        if getattr(relation, "on_delete", None) is CASCADE:
            yield relation.related_model, relation.remote_field.attname


def take_links(keys: list[int]) -> list[Link]:
    """Deletes the nodes' links, and returns them."""
    taken: list[Link] = []
    for some in batches(keys):
        for model, column in linking_models():
            links = model._base_manager.filter(**{f"{column}__in": some})
            if rows := list(links.values()):
                taken += [(model._meta.label, row) for row in rows]
                links.delete()
    return taken


def restore_links(links: list[Link]) -> None:
    """Leaves out those whose node, or whose other end, no longer exists."""
    for label, row in links:
        model = apps.get_model(label)
        ends: list[Any] = [end for end in model._meta.concrete_fields if end.is_relation]
        if all(
            end.related_model._base_manager.filter(pk=row[end.attname]).exists() for end in ends
        ):
            model._base_manager.bulk_create([model(**row)], ignore_conflicts=True)
