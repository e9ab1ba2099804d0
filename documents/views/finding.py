"""The reader's search: what it marks, and the matches before and after a page."""

from typing import Any

from django.http import HttpRequest
from lxml import etree

from core.errors import InputError
from core.http.pages import changed_url
from documents.access.content import Content
from documents.access.matches import Matches, find_matches, in_order
from documents.access.rules import Access

MOST_MARKS = 20
_MOST_FORMS = 200
_NAMED_FORMS = 8
# A larger document is searched only when someone asks, so that a hit in it opens at once.
_SEARCHED_UNASKED = 1_000_000


class Finding:
    """For a typed query, or else for the words that a hit elsewhere has marked."""

    def __init__(self, content: Content, access: Access, query: str, marks: list[str]) -> None:
        self._content, self.error = content, ""
        self.marks = [] if query else marks[:MOST_MARKS]
        phrases = (mark.replace('"', " ").strip() for mark in self.marks)
        self.query = query or " OR ".join(f'"{phrase}"' for phrase in phrases if phrase)
        self.matches = Matches(0, [])
        self._is_searched = bool(query) or content.document.element_count <= _SEARCHED_UNASKED
        try:
            if self.query and self._is_searched:
                self.matches = find_matches(content, access, self.query, expands=bool(query))
        except InputError as error:
            self.error = str(error) if query else ""

    @property
    def words(self) -> list[str]:
        found = (word for match in self.matches.best for word in match.words)
        return list(dict.fromkeys([*self.marks, *found]))[:_MOST_FORMS]

    def _other_words(self) -> list[str]:
        """What was found though not typed, or a synonym's mark would look like a mistake."""
        typed = self.query.casefold()
        others = {word.casefold(): word for word in self.words if word.casefold() not in typed}
        return list(others.values())[:_NAMED_FORMS]

    def context(self, request: HttpRequest, page: etree._Element, here: int) -> dict[str, Any]:
        """`here` is the element that the page was asked for, or else its first."""
        elements = [match.element for match in self.matches.best]
        order = in_order(self._content, [*elements, here]) if elements else [here]
        at = order.index(here) if here in order else 0
        before, after = order[:at][::-1], order[at + 1 :]
        shown = set(page.xpath(".//@id"))

        def first_url(elements: list[int]) -> str:
            for element in elements:
                address = changed_url(request, element=element, node=None, start=None, first=None)
                return f"{address}#e{element}"
            return ""

        def unseen(elements: list[int]) -> list[int]:
            return [element for element in elements if f"e{element}" not in shown]

        return {
            "query": self.query,
            "is_searched": self._is_searched,
            "has_steps": bool(self.matches.total or self.marks),
            "error": self.error,
            "other_words": self._other_words(),
            "total": self.matches.total,
            "matches": [
                {"url": first_url([one.element]), "is_here": one.element == here, **one._asdict()}
                for one in self.matches.best
            ],
            "previous": first_url(before),
            "next": first_url(after),
            "previous_page": first_url(unseen(before)),
            "next_page": first_url(unseen(after)),
        }
