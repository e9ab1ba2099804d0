"""File names whose encoding nothing states."""

from contextlib import suppress
from zipfile import ZipFile, ZipInfo

from core.files.code_pages import likeliest_code_page

_UTF8_FLAG = 0x800
_SAMPLE_NAMES = 2000


def zip_names(archive: ZipFile) -> list[str]:
    """One system wrote them all, so together they tell what a short one alone cannot."""
    names = list(map(_name_or_bytes, archive.infolist()))
    steps = {step for name in names if isinstance(name, bytes) for step in name.split(b"/")}
    codec, _odds = likeliest_code_page(b"\n".join(sorted(steps)[-_SAMPLE_NAMES:]))
    return [name if isinstance(name, str) else decode_name(name, "cp437", codec) for name in names]


def _name_or_bytes(entry: ZipInfo) -> str | bytes:
    if entry.flag_bits & _UTF8_FLAG:
        return entry.filename
    try:
        raw = entry.filename.encode("cp437")
    except UnicodeEncodeError:
        return entry.filename  # Taken from the entry's Unicode field.
    with suppress(UnicodeDecodeError):
        return raw.decode()
    return raw


def decode_name(raw: bytes, fallback: str, likeliest: str = "") -> str:
    with suppress(UnicodeDecodeError):
        return raw.decode()
    if codec := likeliest or likeliest_code_page(raw)[0]:
        with suppress(UnicodeDecodeError):
            return raw.decode(codec)
    korean = raw.decode("cp949", "replace")
    # Western names often pass as CP949, but only as the rare syllables that EUC-KR lacks.
    has_common_syllable = any(
        "가" <= letter <= "힣" and len(letter.encode("euc-kr")) == 2 for letter in korean
    )
    return korean if has_common_syllable and "\ufffd" not in korean else raw.decode(fallback)
