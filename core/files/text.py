"""Text files that are not XML."""

import re

from django.utils.translation import gettext as _

from core import limits
from core.errors import InputError, LimitError
from core.files.archives import blaming
from core.files.encodings import choose_encoding, codec_named, decoded, marked_encoding
from core.files.sources import Source

# As copied from a chat or a wiki.
_FENCED = re.compile(r"```\w*(\n.*\n)```\s*", re.DOTALL)
_BINARY_STARTS = (b"PK\x03\x04", b"%PDF-", b"\x89PNG", b"\xff\xd8\xff", b"\xd0\xcf\x11\xe0")


def read_text(source: Source, encoding: str | None = None) -> tuple[str, list[str]]:
    """The text, without a byte-order mark and with `\\n` for every line end, and warnings."""
    with blaming(source.name):
        if source.path.stat().st_size > limits.TABLE_BYTES:
            raise LimitError(
                _("The file is larger than the limit of %d MB.") % (limits.TABLE_BYTES // limits.MB)
            )
        content = source.path.read_bytes()
        if content.startswith(_BINARY_STARTS):
            raise InputError(_("This is not a text file. Save it as CSV, XLSX or plain text."))
        warnings = []
        if encoding:
            codec = codec_named(encoding)
            codec = marked_encoding(content) or {"euc_kr": "cp949"}.get(codec, codec)
        else:
            remedy = _("Name it with the option “encoding”, or save the file as UTF-8.")
            chosen = choose_encoding(lambda: [content], "", remedy)
            codec = chosen.codec
            warnings = [chosen.warning] if chosen.warning else []
        text = "".join(decoded([content], codec))
    # Ctrl-Z ends a file that DOS tools have joined or copied.
    text = text.lstrip("\ufeff").removesuffix("\x1a")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if fenced := _FENCED.fullmatch(text):
        text = fenced[1]
    return text, warnings
