"""Rows of any model as compressed JSON, which later versions of the model still read."""

import base64
import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from django.db import connection, models

from core.database import insert_rows
from core.packing import pack_text, unpack_text

PACK_CHARACTERS = 4_000_000
PACK_ROWS = 2000
_PLAIN = (models.IntegerField, models.CharField, models.TextField, models.BooleanField)

Converter = Callable[[Any], Any] | None
Row = dict[str, Any]  # JSON values by column.


def concrete_fields(model: type[models.Model]) -> list[models.Field]:
    return [field for field in model._meta.local_fields if field.concrete]


def json_rows(found: models.QuerySet) -> Iterator[list[Any]]:
    """The values of the `concrete_fields`, as JSON takes them."""
    fields = concrete_fields(found.model)
    has_bytes = any(isinstance(field, models.BinaryField) for field in fields)
    has_json = any(isinstance(field, models.JSONField) for field in fields)
    rows = found.values_list(*(field.attname for field in fields))
    at_a_time = 20 if has_bytes else 200 if has_json else 2000
    return convert(rows.iterator(at_a_time), [_encoder(field) for field in fields])


def pack_rows(found: models.QuerySet) -> Iterator[bytes]:
    """Packs of bounded size."""
    columns = [field.attname for field in concrete_fields(found.model)]
    rows: list[list[Any]] = []
    size = 0
    for row in json_rows(found):
        rows.append(row)
        size += sum(len(value) for value in row if isinstance(value, str))
        if size >= PACK_CHARACTERS or len(rows) == PACK_ROWS:
            yield pack_text(json.dumps([columns, rows]))
            rows, size = [], 0
    if rows:
        yield pack_text(json.dumps([columns, rows]))


def pack_of(rows: Sequence[Row]) -> bytes:
    return pack_text(json.dumps([list(rows[0]), [list(row.values()) for row in rows]]))


def unpack_rows(pack: bytes | memoryview) -> list[Row]:
    columns, rows = json.loads(unpack_text(pack))
    return [dict(zip(columns, row, strict=True)) for row in rows]


def insert_unpacked(model: type[models.Model], rows: Sequence[Row]) -> None:
    """A column that has since been added gets its default, and one that has gone is left out."""
    fields = concrete_fields(model)

    def value(row: Row, field: models.Field) -> Any:
        if field.attname in row:
            return row[field.attname]
        default, encode = field.get_default(), _encoder(field)
        return encode(default) if encode and default is not None else default

    values = ([value(row, field) for field in fields] for row in rows)
    columns = [str(field.column) for field in fields]
    insert_rows(model, columns, convert(values, [decoder(field) for field in fields]))


def convert(rows: Iterable[Sequence[Any]], converters: Sequence[Converter]) -> Iterator[list[Any]]:
    needed = [(place, converter) for place, converter in enumerate(converters) if converter]
    for given in rows:
        row = list(given)
        for place, converter in needed:
            if row[place] is not None:
                row[place] = converter(row[place])
        yield row


def _encoder(field: models.Field) -> Converter:
    if isinstance(field, models.ForeignKey):
        return _encoder(field.target_field)
    if isinstance(field, models.BinaryField):
        return lambda content: base64.b64encode(content).decode()
    if isinstance(field, models.JSONField):
        return json.dumps
    return None if isinstance(field, (*_PLAIN, models.FloatField)) else str


def decoder(field: models.Field) -> Converter:
    """From a JSON value to what the database takes."""
    if isinstance(field, models.ForeignKey):
        return decoder(field.target_field)
    if isinstance(field, models.BinaryField):
        return base64.b64decode
    if isinstance(field, (*_PLAIN, models.FloatField, models.JSONField)):
        return None
    return lambda text: field.get_db_prep_save(field.to_python(text), connection)


def stored_rows(packs: models.QuerySet[Any], model: type[models.Model]) -> Iterator[list[Row]]:
    """The model's rows among these packs, with one pack in memory at a time."""
    own = packs.filter(model=model._meta.label).order_by("pk")
    for key in list(own.values_list("pk", flat=True)):
        yield unpack_rows(own.get(pk=key).content)
