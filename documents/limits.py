"""Every stated limit. `DODI_MAX_<NAME>` in the environment overrides one."""

import os

MB = 1024 * 1024


def _limit(name: str, default: int) -> int:
    return int(os.environ.get(f"DODI_MAX_{name}", default))


FILE_BYTES = _limit("FILE_BYTES", 2048 * MB)
ARCHIVE_BYTES = _limit("ARCHIVE_BYTES", 50 * 1024 * MB)
ARCHIVE_RATIO = _limit("ARCHIVE_RATIO", 1000)
ARCHIVE_MEMBERS = _limit("ARCHIVE_MEMBERS", 1_000_000)
ARCHIVE_NESTING = _limit("ARCHIVE_NESTING", 3)
NESTING = _limit("NESTING", 250)
DTD_BYTES = _limit("DTD_BYTES", 64 * MB)
TABLE_BYTES = _limit("TABLE_BYTES", 512 * MB)
TABLE_CELLS = _limit("TABLE_CELLS", 20_000_000)
QUERY_LENGTH = _limit("QUERY_LENGTH", 2000)
PREFIX_WORDS = _limit("PREFIX_WORDS", 5000)
EXPANSION_TERMS = _limit("EXPANSION_TERMS", 1000)
PAGE_SIZE = _limit("PAGE_SIZE", 1000)
XPATH_SECONDS = _limit("XPATH_SECONDS", 20)
XSLT_SECONDS = _limit("XSLT_SECONDS", 10)
