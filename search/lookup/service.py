"""Lookup: the one implementation behind the page, the route and the command."""

from dataclasses import dataclass
from typing import Any

from django.db.models import Q, QuerySet

from documents.access.branches import ancestors
from documents.access.descriptions import describe_nodes
from documents.access.levels import check_levels
from documents.access.names import find_collection, find_document
from documents.access.rules import Access
from documents.models import Document, OutlineNode
from documents.outline.names import name_keys
from search.lookup.resolution import near_terms, resolve
from search.lookup.scopes import nodes_in_scope
from search.storage.thesauri import thesauri_by_collection
from thesaurus.concepts.si import node_si_records
from thesaurus.concepts.visibility import visible_concepts
from thesaurus.models import Concept, NodeLink, Term

# A term such as "Introduction" names a node in every article.
MOST_MATCHES = 100


@dataclass
class Match:
    node: OutlineNode
    document: Document
    trail: list[OutlineNode]  # From the top, with dummies and the node itself.
    si: list[dict[str, Any]]


@dataclass
class Lookup:
    term: str
    scope: str
    match_count: int
    matches: list[Match]
    count: int
    nodes: list[OutlineNode]
    records: list[dict[str, Any]]
    suggestions: list[str]

    def to_json(self, access: Access) -> dict[str, Any]:
        described = describe_nodes((match.node for match in self.matches), access)
        return {
            "count": self.count,
            "results": self.records
            if self.scope == "synonyms"
            else describe_nodes(self.nodes, access),
            "scope": self.scope,
            "match_count": self.match_count,
            "matches": [
                node
                | {
                    "document": access.reference(match.document),
                    "path": [step.label for step in match.trail if not step.is_dummy],
                    "si": match.si,
                }
                for node, match in zip(described, self.matches, strict=True)
            ],
            "suggestions": self.suggestions,
        }


def look_up(parameters: dict[str, Any], access: Access) -> Lookup:
    """Answers what `LookupParameters.read` returned. Call it inside a snapshot."""
    term, scope = parameters.get("term", ""), parameters["scope"]
    check_levels(access, parameters.get("level"))
    searched = _searched_nodes(parameters, access)
    if "node" in parameters:
        named = searched.filter(pk=access.node(parameters["node"]).pk)
    else:
        named = resolve(term, searched, access)
    found = list(named.order_by("tree_id", "lft")[:MOST_MATCHES])
    match_count = len(found) if len(found) < MOST_MATCHES else named.count()
    matches = _matches(found, access)
    page = slice(parameters["offset"], parameters["offset"] + parameters["limit"])
    suggestions = [] if found else near_terms(term, searched, access)
    if scope == "synonyms":
        records = [record for match in matches for record in match.si]
        return Lookup(
            term, scope, match_count, matches, len(records), [], records[page], suggestions
        )
    tops = [_ntp_top(match) for match in matches] if parameters["within"] == "subtree" else []
    nodes = nodes_in_scope(scope, found, access.nodes(), parameters.get("level"), tops)
    return Lookup(
        term, scope, match_count, matches, nodes.count(), list(nodes[page]), [], suggestions
    )


def _searched_nodes(parameters: dict[str, Any], access: Access) -> QuerySet[OutlineNode]:
    nodes, collection = access.nodes(), parameters.get("collection")
    if "document" in parameters:
        return nodes.filter(document=find_document(access, parameters["document"], collection))
    if collection is not None:
        return nodes.filter(document__collection=find_collection(access, collection))
    return nodes


def _ntp_top(match: Match) -> OutlineNode:
    """The child of the root that the node is under; for the root, itself."""
    return next((step for step in match.trail if step.level), match.node)


def _matches(nodes: list[OutlineNode], access: Access) -> list[Match]:
    documents = Document.objects.defer("prolog").in_bulk({node.document_id for node in nodes})
    trails = ancestors(nodes, access)
    concepts = _concepts(nodes, documents, access)
    return [
        Match(
            node,
            documents[node.document_id],
            trails[node.pk],
            node_si_records(node, concepts[node.pk]),
        )
        for node in nodes
    ]


def _concepts(
    nodes: list[OutlineNode], documents: dict[int, Document], access: Access
) -> dict[int, list[Concept]]:
    """For each node, the concepts that are linked to it or have one of its names."""
    keys = {
        node.pk: name_keys(node.label, "") if node.is_renamed or not node.is_dummy else set()
        for node in nodes
    }
    links = set(NodeLink.objects.filter(node__in=keys).values_list("node", "concept"))
    by_name = Term.objects.filter(key__in=set().union(*keys.values())).values("concept")
    is_free = Q(from_outline=False) | Q(links=None)
    wanted = Q(pk__in={concept for _node, concept in links}) | Q(is_free, pk__in=by_name)
    concepts = visible_concepts(access).filter(wanted).distinct().defer("statements")
    candidates = list(concepts.order_by("pk").prefetch_related("terms", "links"))
    used = thesauri_by_collection(document.collection_id for document in documents.values())
    return {
        node.pk: [
            concept
            for concept in candidates
            if (node.pk, concept.pk) in links
            or (
                concept.thesaurus_id in used[documents[node.document_id].collection_id]
                and not (concept.from_outline and concept.links.all())
                and any(term.key in keys[node.pk] for term in concept.terms.all())
            )
        ]
        for node in nodes
    }
