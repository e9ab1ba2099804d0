"""Many strings at once, as slices of one run of characters, with XPath's functions on them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from core import limits
from core.arrays import Floats, Ints, Mask, offsets, ranges
from search.xpath.columns.characters import Characters

MOST_COPIED = 16 * limits.MB
# An exponent is not in XPath 1.0, but libxml2 and later versions read it.
_NUMBER = re.compile(rb"\s*-?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?\s*")
_OPENS_NUMBER = np.isin(np.arange(256), list(b" \t\r\n-.0123456789"))
_SCATTER = np.uint32(0x9E3779B1)  # A prime near 2³² over the golden ratio.
_EXACT_DIGITS = 15
_SPACE = ord(" ")  # No other character of XML is lower, except white space.
# To copy a byte costs as much as to scan this many.
_COPY_COST = 30


class TooMuchError(Exception):
    """The work needs too much memory at once, and must be done in parts."""


@dataclass(frozen=True)
class Strings:
    characters: Characters
    start: Ints
    stop: Ints
    constant: bytes | None = None  # If all are known to be this.

    @classmethod
    def of(cls, texts: Iterable[str]) -> "Strings":
        encoded = [text.encode() for text in texts]
        bounds = offsets(list(map(len, encoded)))
        return cls(Characters(np.frombuffer(b"".join(encoded), np.uint8)), bounds[:-1], bounds[1:])

    @classmethod
    def repeated(cls, text: str, count: int) -> "Strings":
        encoded, start = text.encode(), np.zeros(count, dtype=np.int32)
        characters = Characters(np.frombuffer(encoded, np.uint8))
        return cls(characters, start, start + len(encoded), encoded)

    @classmethod
    def concatenated(cls, parts: list["Strings"]) -> "Strings":
        if sum(part.sizes.sum() for part in parts) > MOST_COPIED and len(parts[0]) > 1:
            raise TooMuchError
        return cls.of(map("".join, zip(*(part.texts() for part in parts), strict=True)))

    def __len__(self) -> int:
        return len(self.start)

    def __getitem__(self, which: Ints) -> "Strings":
        return Strings(self.characters, self.start[which], self.stop[which], self.constant)

    @property
    def sizes(self) -> Ints:
        return self.stop - self.start

    def sliced(self, start: Ints | int, stop: Ints | int) -> "Strings":
        """By offsets in bytes within each."""
        return Strings(self.characters, self.start + start, self.start + stop)

    def encoded(self) -> list[bytes]:
        self._check_size()
        content = self.characters.content.data
        bounds = zip(self.start.tolist(), self.stop.tolist(), strict=True)
        return [content[start:stop].tobytes() for start, stop in bounds]

    def texts(self) -> list[str]:
        return list(map(bytes.decode, self.encoded()))

    def _check_size(self) -> int:
        total = int(self.sizes.sum())
        if total > MOST_COPIED and len(self) > 1:
            raise TooMuchError
        return total

    def copied(self) -> "Strings":
        """The same strings, end to end in characters of their own."""
        if self._check_size() > 50 * len(self):
            content = np.frombuffer(b"".join(self.encoded()), np.uint8)
        else:
            content = self.characters.content.take(ranges(self.start, self.sizes))
        bounds = offsets(self.sizes)
        return Strings(Characters(content), bounds[:-1], bounds[1:])

    def lengths(self) -> Ints:
        return self.characters.count_before(self.stop) - self.characters.count_before(self.start)

    def digests(self) -> Ints:
        """16 bits for each, from its size and four of its bytes. None may be empty."""
        digest = (sizes := self.sizes).astype(np.uint32)
        for at in (0, sizes // 3, 2 * (sizes // 3), sizes - 1):
            digest = (digest ^ self.characters.content.take(self.start + at)) * _SCATTER
        return (digest >> 16).astype(np.uint16)

    def equal(self, other: "Strings") -> Mask:
        if self.constant is not None and other.constant is None:
            return other.equal(self)
        return self._open_with(other, self.sizes == other.sizes)

    def start_with(self, other: "Strings") -> Mask:
        return self._open_with(other, self.sizes >= other.sizes)

    def _open_with(self, other: "Strings", is_possible: Mask) -> Mask:
        left, content = np.flatnonzero(is_possible), self.characters.content
        if other.constant is None:
            wanted = other[left]
            pairs = zip(self[left].sliced(0, wanted.sizes).encoded(), wanted.encoded(), strict=True)
            left = left[np.array([mine == theirs for mine, theirs in pairs], dtype=bool)]
        for at, byte in enumerate(other.constant or b""):
            if len(left):
                left = left[content.take(self.start.take(left) + at) == byte]
        found = np.zeros(len(self), dtype=bool)
        found[left] = True
        return found

    def find(self, other: "Strings") -> Ints:
        """The offset in bytes at which each first holds the other, or -1."""
        needle = other.constant
        if needle is None:
            return np.array(list(map(bytes.find, self.encoded(), other.encoded())), dtype=np.int32)
        found = np.full(len(self), -1 if needle else 0, dtype=np.int32)
        long_enough = np.flatnonzero(self.sizes >= len(needle))
        if not needle or not len(long_enough):
            return found
        some = self[long_enough]
        span = int(some.stop.max() - some.start.min())
        if some.sizes.sum() < min(span // _COPY_COST, MOST_COPIED):
            some = some.copied()
        places = some.characters.occurrences(needle, int(some.start.min()), int(some.stop.max()))
        if len(places):
            first = places.take(places.searchsorted(some.start), mode="clip")
            is_inside = (first >= some.start) & (first + len(needle) <= some.stop)
            found[long_enough] = np.where(is_inside, first - some.start, -1)
        return found

    def normalized(self) -> "Strings":
        copy = self.copied()
        content = np.maximum(np.append(copy.characters.content, np.uint8(0)), _SPACE)
        is_space = content == _SPACE
        dropped = np.flatnonzero(is_space[1:-1] & is_space[:-2]).astype(np.int32) + 1
        content = np.delete(content, dropped)
        start, stop = (at - dropped.searchsorted(at) for at in (copy.start, copy.stop))
        start += (start < stop) & (content.take(start) == _SPACE)
        stop -= (start < stop) & (content.take(stop - 1) == _SPACE)
        return Strings(Characters(content), start, stop)

    def substring(self, first: Floats, after: Floats) -> "Strings":
        """Between positions, which count characters from 1."""
        lengths, is_any = self.lengths(), first < after
        low, high = (
            np.clip(np.where(is_any, at, 1) - 1, 0, lengths).astype(np.int32)
            for at in (first, after)
        )
        wide = np.flatnonzero(lengths != self.sizes)
        for bound in (low, high):
            bound[wide] = self[wide]._offsets_of(bound[wide])
        return self.sliced(low, high)

    def _offsets_of(self, counts: Ints) -> Ints:
        """Where each has had this many characters: by bisection, the last offset with no more."""
        wanted = self.characters.count_before(self.start) + counts
        low, high = self.start + counts, self.start + np.minimum(self.sizes, counts * np.int64(4))
        while (low < high).any():
            middle = (low + high + 1) // 2
            fits = self.characters.count_before(middle) <= wanted
            low, high = np.where(fits, middle, low), np.where(fits, high, middle - 1)
        return low - self.start

    def translated(self, old: "Strings", new: "Strings") -> "Strings":
        if old.constant is None or new.constant is None:
            tables = map(_translation, old.texts(), new.texts())
            return Strings.of(map(str.translate, self.texts(), tables))
        table = _translation(old.constant.decode(), new.constant.decode())
        if not (old.constant + new.constant).isascii() or None in table.values():
            return Strings.of(text.translate(table) for text in self.texts())
        copy, bytewise = self.copied(), bytes(table.get(byte) or byte for byte in range(256))
        content = np.frombuffer(copy.characters.content.tobytes().translate(bytewise), np.uint8)
        return Strings(Characters(content), copy.start, copy.stop)

    def numbers(self) -> Floats:
        """Plain digits are read for all the strings together, and other forms one by one."""
        numbers, content, sizes = np.full(len(self), np.nan), self.characters.content, self.sizes
        possible = np.flatnonzero(sizes)
        possible = possible[_OPENS_NUMBER.take(content.take(self.start.take(possible)))]
        left = possible[sizes.take(possible) <= _EXACT_DIGITS]
        for size in np.flatnonzero(np.bincount(sizes.take(left))).tolist():
            some = left[sizes.take(left) == size]
            start, value, highest = self.start.take(some), np.zeros(len(some)), np.uint8(0)
            for at in range(size):
                digit = content.take(start + at) - np.uint8(ord("0"))
                value, highest = value * 10 + digit, np.maximum(highest, digit)
            numbers[some] = np.where(highest < 10, value, np.nan)
        others = possible[np.isnan(numbers.take(possible))]
        bounds = zip(self.start[others].tolist(), self.stop[others].tolist(), strict=True)
        matches = (_NUMBER.fullmatch(content.data, start, stop) for start, stop in bounds)
        numbers[others] = [float(match[0]) if match else np.nan for match in matches]
        return numbers


def _translation(old: str, new: str) -> dict[int, int | None]:
    """Of a repeated character, the first counts."""
    places = reversed(range(len(old)))
    return {ord(old[at]): ord(new[at]) if at < len(new) else None for at in places}
