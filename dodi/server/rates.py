"""Counts events per client, for all the server processes of a machine.

The counts are in a small file, not the database: a read must not wait behind an import's write.
The file is a table of (period, count) slots, picked by a keyed hash. It takes no lock, so
simultaneous events may count as one, and two clients may, rarely, share a slot.
"""

import hashlib
import ipaddress
import math
import os
import struct
import time
from contextlib import suppress
from dataclasses import dataclass

from django.conf import settings
from django.http import HttpRequest

SLOTS = 2**18
_SLOT = struct.Struct("<II")
_FLAGS = os.O_RDWR | os.O_CREAT | getattr(os, "O_BINARY", 0)


class TooOftenError(Exception):
    def __init__(self, explanation: str, seconds: int) -> None:
        super().__init__(explanation % seconds)
        self.seconds = seconds


@dataclass(frozen=True)
class Tally:
    """The events of one client in the current period of so many seconds."""

    name: str
    seconds: int
    client: tuple[str, ...]

    def count(self, add: int = 0) -> int:
        named = repr((settings.SECRET_KEY, self.client)).encode()
        offset = int.from_bytes(hashlib.blake2b(named, digest_size=8).digest()) % SLOTS * _SLOT.size
        now, count = int(time.time() // self.seconds), 0
        # A full disk must not stop reads.
        with suppress(OSError):
            file = os.open(f"{settings.DATA_DIR}/{self.name}.counts", _FLAGS, 0o600)
            try:
                os.lseek(file, offset, os.SEEK_SET)
                period, stored = _SLOT.unpack(os.read(file, _SLOT.size).ljust(_SLOT.size, b"\0"))
                count = add + (stored if period == now else 0)
                if add:
                    os.lseek(file, offset, os.SEEK_SET)
                    os.write(file, _SLOT.pack(now, count))
            finally:
                os.close(file)
        return count

    def seconds_left(self) -> int:
        return math.ceil(self.seconds - time.time() % self.seconds)


def client_address(request: HttpRequest) -> str:
    """As the outermost of our proxies saw it. What precedes that, the client wrote itself."""
    hops = [*request.META.get("HTTP_X_FORWARDED_FOR", "").split(","), ""]
    hops[-1] = peer = request.META.get("REMOTE_ADDR", "")
    if not 0 < settings.DODI_PROXIES < len(hops):
        return peer
    claimed = hops[-1 - settings.DODI_PROXIES].strip()
    # Some proxies add the port.
    for text in (claimed, claimed.rpartition(":")[0].strip("[]")):
        with suppress(ValueError):
            return str(ipaddress.ip_address(text.partition("%")[0]))
    return peer


def client_network(request: HttpRequest) -> str:
    """One IPv6 subscriber has a whole /64 to choose addresses from."""
    address = client_address(request)
    if ":" not in address:
        return address
    parsed = ipaddress.IPv6Address(address)
    return str(parsed.ipv4_mapped or ipaddress.IPv6Network((int(parsed), 64), strict=False))
