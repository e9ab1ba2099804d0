"""Which East Asian code page some bytes are in, by how common the letters are that each gives.

The same bytes are often valid in all of them, so a few letters are weighed by their frequency.
"""

import math
import re
from collections import Counter

from core.files.common_letters import HANGUL, SIMPLIFIED_CHINESE

_RARE = 1e-8
# For each code page: its commonest letters and the chance of each in running text, then the same
# for ranges of codes, which the standards ordered by use.
_CHANCES: dict[str, tuple[frozenset[str], float, list[tuple[int, int, float]]]] = {
    "cp949": (
        HANGUL,
        1.3e-3,
        [(0xB0A1, 0xC8FE, 3e-5), (0xA1A1, 0xA3FE, 3e-5), (0xCAA1, 0xFDFE, 3e-6)],
    ),
    "gb18030": (
        SIMPLIFIED_CHINESE,
        6.5e-4,
        [(0xB0A1, 0xD7F9, 6e-5), (0xA1A1, 0xA3FE, 3e-5), (0xD8A1, 0xF7FE, 2e-6)],
    ),
    "cp932": (
        frozenset([*map(chr, range(0x3041, 0x30F7)), *"ー、。・"]),
        2e-3,
        [(0x889F, 0x9872, 2e-4), (0x8140, 0x829A, 3e-5), (0x989F, 0xEAA4, 2e-6)],
    ),
    "cp950": (frozenset(), 0, [(0xA440, 0xC67E, 1e-4), (0xA140, 0xA1FE, 3e-5)]),
}
# Only their extensions, which hold rare letters, have a second byte below this.
_LEAST_SECOND_BYTE = {"cp949": 0xA1, "gb18030": 0xA1}
# Bytes of another script mostly give letters that are, on average, less likely than the first of
# these. Thai and Arabic come near the second.
_PLAUSIBLE, _CONVINCING = math.log(3e-5), math.log(2e-4)


def likeliest_code_page(raw: bytes) -> tuple[str, float]:
    """The codec, or none if none is plausible, and the logarithm of its odds against any other."""
    readings = []
    for codec in _CHANCES:
        text = raw.decode(codec, "replace")
        letters = Counter(re.findall(r"[^\0-\x7f]", text))
        score = sum(count * math.log(_chance(letter, codec)) for letter, count in letters.items())
        # An accent and the letter after it also make one, but inside a Western word.
        stands_free = re.search(r"[^\0-\x7f]{2}|(?<![A-Za-z])[^\0-\x7f](?![A-Za-z])", text)
        readings.append(
            (score, codec, letters.total(), bool(stands_free) and "\ufffd" not in letters)
        )
    (score, codec, length, is_whole), (next_score, *_rest), *_others = sorted(
        readings, reverse=True
    )
    if not is_whole or score < _PLAUSIBLE * length:
        return "", 0
    return codec, score - max(next_score, _CONVINCING * length)


def _chance(letter: str, codec: str) -> float:
    common, chance, ranges = _CHANCES[codec]
    if letter in common:
        return chance
    code = int.from_bytes(letter.encode(codec, "ignore"))
    if code & 0xFF < _LEAST_SECOND_BYTE.get(codec, 0):
        return _RARE
    return next((chance for low, high, chance in ranges if low <= code <= high), _RARE)
