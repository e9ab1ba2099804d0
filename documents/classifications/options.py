"""What settles a classification file whose layout cannot be detected."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ReadingOptions:
    """What is unset is detected. A column is given by its heading or its number, from 1."""

    layout: str | None = None
    encoding: str | None = None
    header_line: int | None = None  # 0 for a table without a header.
    label_column: str | None = None
    code_column: str | None = None
    parent_column: str | None = None
