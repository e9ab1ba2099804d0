"""Which of a concept's terms stands for it."""

from collections.abc import Iterable

from thesaurus.models import TermKind

_KIND_ORDER: list[str] = [TermKind.PREFERRED, TermKind.SYNONYM, TermKind.HIDDEN]


def display_label(terms: Iterable[tuple[str, str, str]], language: str = "en") -> str:
    """Of (text, language, kind): the first preferred term in the language, else in none, else in
    English, else in any. A concept that has no preferred term shows a synonym."""

    def rank(term: tuple[str, str, str]) -> tuple[int, bool, bool, bool, bool]:
        _text, tag, kind = term
        primary = tag.partition("-")[0].lower()
        return (
            _KIND_ORDER.index(kind),
            tag != language,
            primary != language,
            tag != "",
            primary != "en",
        )

    return min(terms, key=rank, default=("", "", ""))[0]
