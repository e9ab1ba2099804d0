"""Whether text, decoded on a guess, looks like real writing."""

import re
import unicodedata

# Doubled initial consonants, and all final ones but the six common ones.
_UNUSUAL_JAMO = re.compile(
    "[\u1101\u1104\u1108\u110a\u110d\u11a9\u11aa\u11ac-\u11ae\u11b0-\u11b6\u11b9-\u11bb"
    "\u11bd-\u11c2]"
)


def is_korean_bytes(sample: bytes) -> bool:
    text = sample.decode("cp949", "replace")
    return "\ufffd" not in text and _is_korean(text)


def _is_korean(text: str) -> bool:
    letters = re.findall(r"[^\W\0-\x7f]", text)
    common = sum("가" <= letter <= "힣" and len(letter.encode("euc-kr")) == 2 for letter in letters)
    # Two accented capitals inside a Western word also make a syllable.
    stands_free = re.search(r"(?<![A-Za-z])[가-힣]", text)
    # Chinese in GBK decodes to syllables too, but to any of them alike.
    unusual = len(_UNUSUAL_JAMO.findall(unicodedata.normalize("NFD", " ".join(letters))))
    is_usual = unusual < 3 or unusual < 0.3 * len(letters)
    return bool(stands_free) and is_usual and common >= 0.75 * len(letters)


def _is_japanese(text: str) -> bool:
    kana = sum(map(len, re.findall("[ぁ-ヺー]{2,}", text)))
    return kana > 0.15 * len(re.findall(r"[^\0-\x7f]", text))


def _is_western(text: str) -> bool:
    """Accents stand among plain letters; other code pages leave runs, or symbols inside words."""
    odd = re.findall(
        r"[À-ÿ]{4,}|[¡-ÿ]{6,}|"
        r"[a-z][À-ÖØ-ÞŠŽŒŸ]|[A-Za-z][ƒ†‡ˆ‰‹›˜¡-¬¯±-³¸-¼¾¿„‚][a-z]|[¡-¿][À-ÿ]{2}",
        text,
    )
    return sum(map(len, odd)) <= 0.05 * len(re.findall(r"[^\0-\x7f]", text))


GUESSES = [
    ("cp949", _is_korean),
    ("cp932", _is_japanese),
    ("euc_jp", _is_japanese),
    ("cp1252", _is_western),
]
