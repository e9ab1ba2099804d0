"""The reader's search inside one document."""

from documents.access.matches import MOST_MATCHES, Match, Matches
from documents.access.rules import Access
from search.keywords.parameters import SearchParameters
from search.keywords.service import search


def find_inside(document: int, query: str, expands: bool, access: Access) -> Matches:
    given = {"q": query, "document": str(document), "limit": MOST_MATCHES}
    answer = search(SearchParameters.read(given | ({} if expands else {"expand": "none"})), access)
    hits = [Match(hit["element"], hit["snippet"]) for hit in answer["results"]]
    return Matches(answer["count"], hits)
