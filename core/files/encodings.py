"""Which encoding a file is in: what it marks, else what it declares, else what it looks like."""

import codecs
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from django.utils.translation import gettext as _

from core.errors import InputError
from core.files.code_pages import likeliest_code_page
from core.files.scripts import GUESSES, is_korean_bytes

Chunks = Callable[[], Iterable[bytes]]  # Reads the file from its start, each time it is called.

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (b"<\0\0\0", "utf-32-le"),
    (b"\0\0\0<", "utf-32-be"),
]
_ALIASES = {
    "windows-949": "cp949",
    "x-windows-949": "cp949",
    "ks_c_5601-1989": "cp949",
    "windows-31j": "cp932",
    "x-sjis": "cp932",
    "windows-874": "cp874",
    "ansi": "cp1252",
    "unicode": "utf-16",
    "ucs-2": "utf-16",
    "iso-10646-ucs-2": "utf-16",
}
# Windows saves its own, larger code page under the name of the standard one.
_SUPERSETS = {
    "euc_kr": "cp949",
    "shift_jis": "cp932",
    "gb2312": "gb18030",
    "gbk": "gb18030",
    "big5": "cp950",
    "iso8859-1": "cp1252",
}
_NOT_FOR_FILES = {"idna", "punycode", "raw-unicode-escape", "unicode-escape", "undefined", "utf-7"}
_SUGGESTED = ["cp949", "gb18030", "big5", "cp932", "euc_jp", *(f"cp125{n}" for n in range(8))]
# The logarithm of the odds from which a guess is taken: about twenty to one.
_SURE = 3
_SAMPLE_BYTES = 256 * 1024
_HIGH_BYTES_IN_CONTEXT = re.compile(
    rb"[\0-\x7f]{0,2}[\x80-\xff](?:[\0-\x7f]{0,20}[\x80-\xff])*+.?.?"
)


@dataclass(frozen=True)
class Encoding:
    codec: str
    warning: str = ""


class EncodingError(InputError):
    """`codec` is right for most of the file, if it is set."""

    codec = ""


def marked_encoding(head: bytes) -> str | None:
    """What a byte-order mark, or the zero bytes of UTF-16, give away."""
    for mark, codec in _MARKS:
        if head.startswith(mark):
            return codec
    sample = head[:4096]
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if max(even, odd) > max(len(sample) / 20, 4 * min(even, odd), 1):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def codec_named(name: str) -> str:
    try:
        codec = codecs.lookup(_ALIASES.get(name.lower(), name)).name
        if codec not in _NOT_FOR_FILES and "a".encode(codec):
            return codec
    except (LookupError, ValueError):
        pass
    raise InputError(_("The encoding “%s” is not known.") % name)


def decoded(chunks: Iterable[bytes], codec: str, errors: str = "strict") -> Iterator[str]:
    decoder = codecs.getincrementaldecoder(codec)(errors)
    line = 1
    try:
        for chunk in chunks:
            text = decoder.decode(chunk)
            yield text
            line += text.count("\n")
        yield decoder.decode(b"", final=True)
    except UnicodeError as error:
        shown = ""
        if isinstance(error, UnicodeDecodeError):
            line += error.object[: error.start].decode(error.encoding, "replace").count("\n")
            shown = error.object[error.start : error.end].hex(" ").upper()
        cause = _("The bytes %(bytes)s are not valid in %(encoding)s.")
        failure = EncodingError(cause % {"bytes": shown, "encoding": _shown(codec)}, line=line)
        failure.codec = codec
        raise failure from error


def choose_encoding(chunks: Chunks, declared: str, remedy: str, given: str = "") -> Encoding:
    """An encoding in which the whole file decodes. `remedy` says how to settle a doubt.

    `given` is what the user says of files that declare none.
    """
    head = next(iter(chunks()), b"")
    if marked := marked_encoding(head):
        if error := _first_error(chunks, marked):
            raise error
        return Encoding(marked)
    stated = codec_named(declared or given or "utf-8")
    codec = _working_codec(chunks, stated, remedy)
    if codec == stated:
        return Encoding(codec)
    if declared:
        warning = _("The file declares %(declared)s but was read as %(actual)s.")
    elif given:
        warning = _("The file is not %(declared)s and was read as %(actual)s.")
    else:
        warning = _("The file is not UTF-8 and was read as %(actual)s.")
    return Encoding(codec, warning % {"declared": declared or given, "actual": _shown(codec)})


def _working_codec(chunks: Chunks, stated: str, remedy: str) -> str:
    if stated.startswith("iso2022") and not _first_error(chunks, stated):
        return stated
    not_utf8 = _first_error(chunks, "utf-8")
    if stated.startswith("utf"):
        return _guess(chunks, not_utf8, remedy) if not_utf8 else "utf-8"

    not_stated = _first_error(chunks, stated)
    sample = _sample(chunks)
    if not not_utf8 and sample and (not_stated or not _passes_as_utf8_by_chance(sample, stated)):
        return "utf-8"
    has_windows_punctuation = stated == "iso8859-1" and any(
        re.search(rb"[\x80-\x9f]", chunk) for chunk in chunks()
    )
    superset = _SUPERSETS.get(stated)
    if (not_stated or has_windows_punctuation) and superset and not _first_error(chunks, superset):
        return superset
    if not_stated and stated == "ascii":
        return _guess(chunks, not_stated, remedy)
    if not_stated:
        raise (superset and _first_error(chunks, superset)) or not_stated
    return stated


def _passes_as_utf8_by_chance(sample: bytes, stated: str) -> bool:
    """A few syllables of a two-byte code page can be valid two-byte UTF-8."""
    is_single_byte = len(b"\xc4\xa1".decode(stated, "replace")) == 2
    return not is_single_byte and max(sample) < 0xE0


def _first_error(chunks: Chunks, codec: str) -> EncodingError | None:
    try:
        for _text in decoded(chunks(), codec):
            pass
    except EncodingError as error:
        return error
    return None


def _sample(chunks: Chunks) -> bytes:
    """The first stretches that are not ASCII."""
    sample = bytearray()
    for chunk in chunks():
        if not chunk.isascii():
            sample += b"\n".join(_HIGH_BYTES_IN_CONTEXT.findall(chunk)) + b"\n"
        if len(sample) > _SAMPLE_BYTES:
            break
    return bytes(sample[:_SAMPLE_BYTES])


def _guess(chunks: Chunks, failure: EncodingError, remedy: str) -> str:
    sample = _sample(chunks)
    as_utf8 = sample.decode("utf-8", "replace")
    invalid = as_utf8.count("\ufffd")
    likeliest, odds = likeliest_code_page(sample.rpartition(b"\n")[0])
    if likeliest == "gb18030" and odds > _SURE and not _first_error(chunks, likeliest):
        return likeliest
    if len(re.findall(r"[^\0-\x7f]", as_utf8)) >= 2 * invalid and not is_korean_bytes(sample):
        failure.cause += " " + _("The file seems to mix UTF-8 with another encoding.")
        raise failure
    for codec, is_plausible in GUESSES:
        if codec == "cp949" and likeliest == "gb18030":
            continue
        if is_plausible(sample.decode(codec, "replace")) and not _first_error(chunks, codec):
            return codec
    # Imported here because it is slow to load and seldom needed.
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=_SUGGESTED).best()
    # Korean that is mostly Hanja. In a few bytes it cannot be told from Chinese.
    is_hanja = best and best.encoding == "cp949" and len(sample) > 1000
    if is_hanja and not _first_error(chunks, "cp949"):
        return "cp949"
    cause = [failure.cause, _("Its encoding cannot be told for certain.")]
    suggested = best.encoding if best else ""
    if suggested := (suggested in ("", "cp949") and likeliest) or suggested:
        cause.append(_("It may be %s.") % _shown(suggested))
    raise EncodingError(" ".join([*cause, remedy]), line=failure.line)


def _shown(codec: str) -> str:
    return re.sub(r"^CP(?=125)", "Windows-", codec.upper().replace("_", "-"))
