"""Copies a thing's rows into the trash, and back. It follows the relations, and names no model."""

from collections.abc import Iterator
from graphlib import TopologicalSorter
from typing import Any

from django.apps import apps
from django.db.models import CASCADE, DO_NOTHING, SET_NULL, Model, QuerySet

from documents.models import TrashItem
from documents.storage.row_packs import (
    Row,
    insert_unpacked,
    pack_of,
    pack_rows,
    stored_rows,
)


def keep_rows(item: TrashItem, thing: Model) -> None:
    """The caller then deletes them."""
    for found in _owned(type(thing)._base_manager.filter(pk=thing.pk), ()):
        for content in pack_rows(found.order_by()):
            item.packs.create(model=found.model._meta.label, content=content)


def _owned(found: QuerySet, above: tuple[type[Model], ...]) -> Iterator[QuerySet]:
    """These rows, and those that cannot be without them. A row may come by several ways."""
    yield found
    above = (*above, found.model)
    relation: Any
    for relation in found.model._meta.get_fields(include_hidden=True):
        rule = getattr(relation, "on_delete", None)
        is_owned = rule is CASCADE or (rule is DO_NOTHING and not relation.field.null)
        if is_owned and relation.related_model not in above:
            condition = {f"{relation.field.name}__in": found.order_by().values("pk")}
            yield from _owned(relation.related_model._base_manager.filter(**condition), above)


def put_back(item: TrashItem, changes: dict[type[Model], Row]) -> None:
    """`changes` has columns to set. A row whose other end is gone for good stays out."""
    labels = set(item.packs.values_list("model", flat=True))
    models = [model for model in apps.get_models(True) if model._meta.label in labels]
    needs = {model: {end.related_model for end in _ends(model)} - {model} for model in models}
    for model in TopologicalSorter(needs).static_order():
        for rows in stored_rows(item.packs.all(), model):
            rows = [row | changes.get(model, {}) for row in rows]
            insert_unpacked(model, _fit_rows(item, model, rows))
    for model in models:
        for end in _ends(model):
            if end.related_model is model and end.remote_field.on_delete is SET_NULL:
                every = model._base_manager
                lost = every.filter(**{f"{end.name}__isnull": False})
                lost.exclude(**{f"{end.name}__in": every.values("pk")}).update(**{end.name: None})


def _ends(model: Any) -> list[Any]:
    """The references that must hold."""
    return [
        field
        for field in model._meta.concrete_fields
        if field.is_relation and field.remote_field.on_delete is not DO_NOTHING
    ]


def _existing(model: Any, keys: set[Any]) -> set[Any]:
    return set(model._base_manager.filter(pk__in=keys).order_by().values_list("pk", flat=True))


def _fit_rows(item: TrashItem, model: type[Model], rows: list[Row]) -> list[Row]:
    key = model._meta.pk.attname
    there = _existing(model, {row[key] for row in rows})
    rows = [row for row in rows if row[key] not in there]
    for end in _ends(model):
        wanted = {row.get(end.attname) for row in rows} - {None}
        if end.related_model is model or not (
            gone := wanted - _existing(end.related_model, wanted)
        ):
            continue
        if end.remote_field.on_delete is SET_NULL:
            rows = [row | {end.attname: None} if row[end.attname] in gone else row for row in rows]
        else:
            _hand_over(item, model, end, [row for row in rows if row[end.attname] in gone])
            rows = [row for row in rows if row[end.attname] not in gone]
    return rows


def _hand_over(item: TrashItem, model: type[Model], end: Any, rows: list[Row]) -> None:
    """A link between two things in the trash comes back with the second of them."""
    target = end.related_model
    holders = TrashItem.objects.filter(packs__model=target._meta.label).exclude(kind=item.kind)
    for holder in holders.distinct():
        for held in stored_rows(holder.packs.all(), target):
            keys = {row[target._meta.pk.attname] for row in held}
            if links := [row for row in rows if row[end.attname] in keys]:
                holder.packs.create(model=model._meta.label, content=pack_of(links))
