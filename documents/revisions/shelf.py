"""Arrays that wait in a file, and take memory only while they are in use."""

import os
from typing import Any

import numpy as np

from core.arrays import Ints


class Shelf:
    def __init__(self, file: Any) -> None:
        """Several shelves may share a file."""
        self._file = file
        self._pieces: dict[str, list[tuple[int, int, np.dtype]]] = {}

    def append(self, name: str, values: Ints) -> None:
        place = self._file.seek(0, os.SEEK_END)
        self._file.write(np.ascontiguousarray(values).data)
        self._pieces.setdefault(name, []).append((place, len(values), values.dtype))

    def read(self, name: str) -> Ints:
        pieces, at = self._pieces[name], 0
        values = np.empty(sum(count for _place, count, _type in pieces), dtype=pieces[0][2])
        for place, count, _type in pieces:
            self._file.seek(place)
            self._file.readinto(values[at : at + count].data)
            at += count
        return values
