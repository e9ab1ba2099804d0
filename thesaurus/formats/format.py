"""What a format says of itself. `registry.FORMATS` lists them all."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import IntEnum

from thesaurus.formats.file import ThesaurusFile
from thesaurus.formats.vocabulary import Vocabulary


class Fit(IntEnum):
    """How well a file fits a format. The best fit wins, and a tie is put to the user."""

    NO = 0
    POSSIBLE = 1
    PLAUSIBLE = 2
    LIKELY = 3
    CERTAIN = 4

    @classmethod
    def of(cls, evidence: object) -> "Fit":
        """For a format that a file either is or is not."""
        return cls.CERTAIN if evidence else cls.NO


@dataclass(frozen=True)
class Format:
    name: str
    title: str
    endings: tuple[str, ...]  # An export gets the first.
    fits: Callable[[ThesaurusFile], Fit] = lambda _file: Fit.NO
    read: Callable[[ThesaurusFile], Vocabulary] | None = None
    write: Callable[[Vocabulary], Iterable[bytes]] | None = None
    media_type: str = "text/plain; charset=utf-8"
    expands_by_default: bool = True
