from collections.abc import Callable
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

from django.utils.translation import gettext as _

from core.errors import InputError
from documents.fields.dates import says_undated
from documents.models import Document

DEFAULT_COLLECTION = "default"

# Takes the work done and the work in all.
Progress = Callable[[int, int], None]


@dataclass(frozen=True)
class ImportOptions:
    collection: str = DEFAULT_COLLECTION
    private: bool = False
    repair: bool = False
    profile: str = ""  # By default, each document's is detected.
    may_replace: bool = True
    assemble: bool = False
    widen_access: bool = False
    trash_missing: bool = False
    spares_private: bool = False  # Skips the files that a private collection holds.
    author: str = ""
    is_upload: bool = False
    sees_restricted: bool = True
    # For text that states none.
    language: str = ""
    encoding: str = ""

    def may_change(self, document: Document) -> bool:
        return self.may_replace and (self.sees_restricted or not document.has_restricted_parts)


class Outcome(StrEnum):
    IMPORTED = "imported"
    REPLACED = "replaced"
    UNCHANGED = "unchanged"  # The same name and bytes as a stored document.
    RENAMED = "renamed"  # The bytes of a document whose file is gone.
    MISSING = "missing"  # A document whose file has left the folder or archive.
    TRASHED = "trashed"  # The same, moved to the trash.
    SKIPPED = "skipped"  # Not XML.
    FAILED = "failed"


@dataclass
class FileResult:
    name: str
    outcome: Outcome
    document: int | None = None
    detail: str = ""
    line: int | None = None
    warnings: list[str] = field(default_factory=list)
    restricted: int = 0  # Parts that the file marks as not public.
    unread_dates: int = 0
    # Of a second import: its entry in the history, and the counts of its differences.
    edit: int | None = None
    displaced_edits: int = 0
    changes: dict[str, int] | None = None
    images: int = 0
    language: str = ""
    language_basis: str = ""  # text, profile, option or guess.

    @classmethod
    def failure(cls, error: InputError, name: str = "") -> "FileResult":
        error.file = error.file or name
        return cls(name or error.file, Outcome.FAILED, detail=str(error), line=error.line)


@dataclass
class ImportReport:
    files: list[FileResult] = field(default_factory=list)

    def having(self, *outcomes: Outcome) -> list[FileResult]:
        return [result for result in self.files if result.outcome in outcomes]

    @property
    def failures(self) -> list[FileResult]:
        return self.having(Outcome.FAILED)

    def to_json(self) -> dict[str, Any]:
        counts = {outcome.value: len(self.having(outcome)) for outcome in Outcome}
        return {**counts, "files": [dict(vars(result)) for result in self.files]}


def date_warnings(unread: list[str]) -> list[str]:
    """A date that says that there is none is counted, but is no fault of the file."""
    if not (odd := [text for text in unread if not says_undated(text)]):
        return []
    examples = ", ".join(f"“{text[:40]}”" for text in list(dict.fromkeys(odd))[:3])
    message = _("Dates that could not be read are left out (%(count)d), such as %(examples)s.")
    return [message % {"count": len(odd), "examples": examples}]
