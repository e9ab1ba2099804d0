"""One numbering, in alphabetical order, of the values of all the views that are searched."""

import re
import unicodedata
from collections.abc import Sequence
from itertools import groupby

import numpy as np

from core.analysis.words import fold
from core.arrays import Ints
from core.cache import cache
from search.index.fields.table import Key, fields_of
from search.index.view import View

_NUMBER = re.compile(r"[0-9]+")
_LEADING_SIGNS = re.compile(r"^\W+")


def filing_key(text: str) -> str:
    """Without case, accents or opening marks; and Box 9 comes before Box 10."""
    plain = text.lower() if text.isascii() else unicodedata.normalize("NFC", fold(text))
    return _NUMBER.sub(lambda digits: digits[0].zfill(12), _LEADING_SIGNS.sub("", plain))


class Catalogue:
    def __init__(self, views: Sequence[View]) -> None:
        tables = [fields_of(view) for view in views]
        spelt: dict[Key, str] = {}
        for table in tables:
            for name, text in table.spellings:
                if name != "date":
                    key = name, text.casefold()
                    spelt[key] = min(text, spelt.get(key, text))
        entries = sorted((key[0], filing_key(text), text, key) for key, text in spelt.items())
        self.filing_keys = [entry[1] for entry in entries]
        self.texts = [entry[2] for entry in entries]
        self.fields: dict[str, slice] = {}
        start = 0
        for name, some in groupby(entry[0] for entry in entries):
            self.fields[name] = slice(start, start := start + sum(1 for _one in some))
        numbers = {entry[3]: number for number, entry in enumerate(entries)}
        # For each view, the number of each of its holders' values.
        self.holder_values: list[Ints] = [
            np.array([numbers.get(key, 0) for key in table.keys], np.intp)[table.holder_key]
            for table in tables
        ]


def catalogue_of(views: Sequence[View]) -> Catalogue:
    slots = tuple(view.key[0] for view in views)
    return cache.latest(
        (Catalogue, slots), tuple(view.key for view in views), lambda: Catalogue(views)
    )
