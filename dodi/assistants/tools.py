"""What an assistant may ask. Each docstring is the description that the assistant reads."""

from typing import Any, Literal
from urllib.parse import urljoin

from django.contrib.auth.models import AnonymousUser, User

from core.errors import InputError
from documents.access.anchors import anchor_of, permalink
from documents.access.content import Content
from documents.access.descriptions import describe_nodes
from documents.access.names import find_document
from documents.access.rules import Access
from documents.export.service import ExportParameters, export_document
from search.keywords.parameters import SearchParameters
from search.keywords.service import search
from search.results.downloads import plain_snippet
from search.xpath.parameters import XPathParameters
from search.xpath.service import with_values_as_snippets
from search.xquery.xpath import answer_xpath
from thesaurus.concepts import hierarchy
from thesaurus.concepts.completion import find_concepts
from thesaurus.concepts.visibility import visible_concepts
from thesaurus.models import Concept, TermKind

HITS, NODES, CONCEPTS, CHARACTERS = 10, 50, 5, 8_000
_NEIGHBOURS = 20
Answer = dict[str, Any]


class Tools:
    NAMES = ("search", "read", "outline", "xpath", "concept")

    def __init__(self, username: str | None, address: str) -> None:
        self._username, self._address = username, address

    def access(self) -> Access:
        """Anew for each call, so that a grant which is taken back holds no longer."""
        if self._username is None:
            return Access.for_user(AnonymousUser())
        user = User.objects.filter(username=self._username, is_active=True).first()
        if user is None:
            raise InputError(f"There is no active user “{self._username}”.")
        return Access.for_user(user)

    def search(
        self,
        query: str,
        levels: str = "",
        filters: list[str] | None = None,
        year_from: str = "",
        year_to: str = "",
        collection: str = "",
        document: str = "",
        offset: int = 0,
    ) -> Answer:
        """Finds the passages that best match words or a question, with the thesaurus's synonyms.

        The query may have "a phrase", OR, -word and prefix*. `levels` keeps to kinds of part, such
        as "file" or "chapter,section". A filter is FIELD:VALUE, such as "creator:Quill, Ada"; the
        fields are creator, subject, place, type and language. Give a hit's `document` and `element`
        to `read`, and cite its `permalink`. `matched` says whether the hits have all of the words,
        or, since too few did, any.
        """
        given = {"q": query, "levels": levels, "filter": filters, "from": year_from, "to": year_to}
        given |= {
            "collection": collection,
            "document": document,
            "inherit": "true",
            "match": "auto",
        }
        answer = search(_read(SearchParameters, given, offset), self.access())
        hits = list(map(self._hit, answer["results"]))
        return _paged(answer["count"], hits, offset) | {"matched": answer["matched"]}

    def read(
        self,
        document: str,
        element: int | None = None,
        format: Literal["text", "xml"] = "text",
        offset: int = 0,
    ) -> Answer:
        """Reads a document, given by id or name, or one element of it, a page at a time."""
        access, offset = self.access(), max(offset, 0)
        found = find_document(access, document)
        node = element and access.nodes().filter(document=found, element=element).first()
        # A heading's node holds the text that follows it, which its element does not.
        part = {"node": node.pk} if node else {"element": element} if element else {}
        parameters, text, skipped = ExportParameters.read(part | {"format": format}), "", 0
        for chunk in export_document(found, access, parameters).chunks:
            text += chunk.decode()
            cut = min(offset - skipped, len(text))
            text, skipped = text[cut:], skipped + cut
            if len(text) > CHARACTERS:
                break
        anchor = anchor_of(Content(found, access), element) if element else ""
        return {
            "title": access.title(found),
            "text": text[:CHARACTERS],
            "next_offset": offset + CHARACTERS if len(text) > CHARACTERS else None,
            "permalink": self._link(permalink(found.collection.name, found.name, anchor)),
        }

    def outline(self, document: str, max_level: int = 2, offset: int = 0) -> Answer:
        """Lists a document's parts in order, as a table of contents. Level 0 is the whole."""
        access, offset = self.access(), min(max(offset, 0), 2**31)
        nodes = access.nodes().filter(tree_id=find_document(access, document).pk).order_by("lft")
        nodes = nodes.filter(element__isnull=False, level__lte=min(max_level, 999))
        results = [
            {name: node[name] for name in ("label", "level", "level_name", "element")}
            | {"permalink": self._link(node["permalink"])}
            for node in describe_nodes(nodes[offset : offset + NODES], access)
        ]
        return _paged(nodes.count(), results, offset)

    def xpath(
        self, expression: str, collection: str = "", document: str = "", offset: int = 0
    ) -> Answer:
        """Evaluates XPath 1.0 on each document, for questions about structure and counts.

        Names need no namespace prefix. An example is //sec[title='Methods']//table-wrap.
        """
        given = {"q": expression, "collection": collection, "document": document}
        answer = answer_xpath(_read(XPathParameters, given, offset), self.access())
        hits = list(map(self._hit, with_values_as_snippets(answer["results"])))
        return _paged(answer["count"], hits, offset) | {"total": answer["total"]}

    def concept(self, term: str, offset: int = 0) -> Answer:
        """Looks up a term in the thesauri: its synonyms, notes, and the concepts around it."""
        access, offset = self.access(), min(max(offset, 0), 2**31)
        found = find_concepts(term, visible_concepts(access))
        page = found.select_related("thesaurus")[offset : offset + CONCEPTS]
        return _paged(found.count(), [self._concept(one, access) for one in page], offset)

    def _concept(self, concept: Concept, access: Access) -> Answer:
        terms = concept.terms.exclude(kind=TermKind.HIDDEN).exclude(text=concept.label)
        around = {
            "broader": hierarchy.broader_of,
            "narrower": hierarchy.narrower_of,
            "related": hierarchy.related_to,
        }
        return {
            "label": concept.label,
            "uri": concept.uri,
            "thesaurus": concept.thesaurus.name,
            "synonyms": [term.text for term in terms.order_by("pk")[:_NEIGHBOURS]],
            "notes": [note.text[:500] for note in concept.notes.order_by("pk")[:3]],
            **{
                name: [one.label for one in find(concept, access)[:_NEIGHBOURS]]
                for name, find in around.items()
            },
            "permalink": self._link(concept.get_absolute_url()),
        }

    def _hit(self, hit: Answer) -> Answer:
        return {
            "document": str(hit["document"]["id"]),
            "element": hit["element"],
            "title": hit["document"]["title"],
            "part": " > ".join(hit["breadcrumb"][1:]),
            "level_name": hit["level_name"],
            "text": plain_snippet(hit)[:1_000],
            "permalink": self._link(hit["permalink"]),
        }

    def _link(self, path: str) -> str:
        return urljoin(self._address, path)


def _read(parameters: Any, given: dict[str, Any], offset: int) -> dict[str, Any]:
    stated = {name: value for name, value in given.items() if value}
    return parameters.read(stated | {"limit": HITS, "offset": offset})


def _paged(count: int, results: list[Answer], offset: int) -> Answer:
    following = offset + len(results)
    next_offset = following if results and following < count else None
    return {"count": count, "next_offset": next_offset, "results": results}
