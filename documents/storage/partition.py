"""The format of a partition.

A document's root element, as lxml writes it, is cut into consecutive stretches of text; joined in
order they are the element again. A cut falls only before the start tag of a block. With the text
come arrays for the elements that start in it, and the *context*: the ancestors that are open at
its start. So a partition can be parsed, served or replaced without touching the others.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple, Self

import numpy as np

from core.arrays import Ints
from core.packing import (
    from_steps,
    pack_arrays,
    pack_text,
    to_steps,
    unpack_arrays,
    unpack_text,
)
from documents.storage.field_rows import Value, pack_fields


class Ancestor(NamedTuple):
    id: int
    start_tag: str
    flags: int
    stop: int  # The offset after its end tag; 0 if that is in a later partition.


class PackedPartition(NamedTuple):
    floor: int
    arrays: bytes
    xml: bytes
    id_ranges: list[tuple[int, int]]
    fields: list[tuple[int, str]]


@dataclass
class DecodedPartition:
    """A partition, decoded. Offsets count the characters of `xml`."""

    xml: str
    context: list[Ancestor]
    names: list[str]
    ids: Ints
    depth: Ints
    flags: Ints
    name: Ints
    start: Ints
    stop: Ints  # 0 for an element that ends in a later partition.
    # By their node's element id. They are stored apart, so an unpacked partition has none.
    fields: dict[int, list[Value]] = field(default_factory=dict)

    def pack(self) -> PackedPartition:
        arrays = {
            "ids": to_steps(self.ids),
            "depth": self.depth.astype(np.uint8),
            "flags": self.flags,
            "name": self.name,
            "start": to_steps(self.start),
            "length": np.where(self.stop > 0, self.stop - self.start, 0),
        }
        packed = pack_arrays([self.context, self.names], arrays)
        xml, fields = pack_text(self.xml), pack_fields(self.fields)
        return PackedPartition(self.floor, packed, xml, list(self.id_ranges()), fields)

    @property
    def floor(self) -> int:
        """The least depth at which an element ends here."""
        closed = [depth for depth, ancestor in enumerate(self.context) if ancestor.stop]
        return min([*closed, int(self.depth[self.stop > 0].min(initial=255))])

    def id_ranges(self) -> Iterator[tuple[int, int]]:
        ids = np.sort(self.ids)
        breaks = (ids[1:] - ids[:-1] != 1).nonzero()[0]
        firsts, lasts = ids[breaks + 1].tolist(), ids[breaks].tolist()
        return zip([ids.item(0), *firsts], [*lasts, ids.item(-1)], strict=True)

    @classmethod
    def unpack(cls, arrays: bytes, xml: bytes | None = None) -> Self:
        """Without `xml`, only the structure is of use."""
        (context, names), found = unpack_arrays(arrays)
        start, length = from_steps(found["start"]), found["length"]
        return cls(
            unpack_text(xml) if xml else "",
            [Ancestor(*ancestor) for ancestor in context],
            names,
            from_steps(found["ids"]),
            found["depth"],
            found["flags"].astype(np.int32, copy=False),  # Format 1 had a byte for each.
            found["name"],
            start,
            np.where(length > 0, start + length, 0),
        )

    def start_tag(self, index: int) -> str:
        start = self.start.item(index)
        return self.xml[start : self.xml.index(">", start) + 1]

    def open_at(self, offset: int) -> list[Ancestor]:
        """The elements that have started before this offset and not yet ended, from the root."""
        inherited = [above for above in self.context if not 0 < above.stop <= offset]
        is_open = (self.start < offset) & ((self.stop > offset) | (self.stop == 0))
        return inherited + [
            Ancestor(self.ids.item(at), self.start_tag(at), self.flags.item(at), self.stop.item(at))
            for at in np.flatnonzero(is_open).tolist()
        ]


def find_start_tag(arrays: bytes, packed_xml: bytes, element: int) -> str | None:
    """If the element starts in this partition, or is open at its start. It decodes little."""
    (context, _names), found = unpack_arrays(arrays, ("ids", "start"))
    for index in (from_steps(found["ids"]) == element).nonzero()[0].tolist():
        start, xml = from_steps(found["start"]).item(index), unpack_text(packed_xml)
        return xml[start : xml.index(">", start) + 1]
    return next((tag for key, tag, *_rest in context if key == element), None)
