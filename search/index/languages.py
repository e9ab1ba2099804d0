"""Which languages a reader's texts are in, and so by which rules a query is analysed."""

from collections.abc import Iterable

from documents.storage.languages import languages_of
from search.index.corpus import Part
from search.index.view import View


def held_languages(view: View) -> frozenset[str]:
    return view.derived(_languages)


def searched_languages(parts: Iterable[Part]) -> frozenset[str]:
    return frozenset().union(*(held_languages(part.view) for part in parts)) or frozenset([""])


def _languages(view: View) -> frozenset[str]:
    return languages_of(view.skeleton.flags)
