"""Who may read what. Every page, route and query takes an `Access` and asks it, and only it."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from core.arrays import Mask, covered
from core.errors import ForbiddenError, NotFoundError
from documents.models import Collection, Document, Grant, OutlineNode
from documents.storage.lookups import collection_publicity
from documents.storage.skeleton import Skeleton

MAX_KEY = 2**63 - 1


class Subtree(NamedTuple):
    document: int
    element: int
    lft: int
    rght: int


@dataclass(frozen=True)
class Rule:
    """One grant. None is no limit."""

    max_level: int | None = None
    subtrees: frozenset[Subtree] | None = None


Rules = frozenset[Rule]
WHOLE: Rules = frozenset([Rule()])


class Access:
    def __init__(self, granted: dict[int, Rules] | None) -> None:
        """`granted` has the rules of each readable collection; None allows everything."""
        self._granted = granted

    @classmethod
    def everything(cls) -> Self:
        return cls(None)

    @classmethod
    def for_user(cls, user: Any) -> Self:
        if user.has_perm("documents.read_everything"):
            return cls.everything()
        collections = collection_publicity()
        granted = {key: WHOLE for key, is_public in collections if is_public}
        if len(granted) < len(collections):
            granted = _granted_to(user) | granted
        return cls(granted)

    @property
    def is_unlimited(self) -> bool:
        return self._granted is None

    def rules(self, collection_id: int) -> Rules:
        """Empty if nothing of the collection is readable."""
        return WHOLE if self._granted is None else self._granted.get(collection_id, frozenset())

    def collections(self) -> QuerySet[Collection]:
        every = Collection.objects.all()
        return every if self._granted is None else every.filter(pk__in=self._granted)

    def whole_collections(self) -> QuerySet[Collection]:
        """Those of which nothing is hidden."""
        if self._granted is None:
            return Collection.objects.all()
        whole = [key for key, rules in self._granted.items() if rules == WHOLE]
        return Collection.objects.filter(pk__in=whole)

    def documents(self) -> QuerySet[Document]:
        if self._granted is None:
            return Document.objects.all()
        collections: set[int] = set()
        documents: set[int] = set()
        for collection, rules in self._granted.items():
            for rule in rules:
                if rule.subtrees is None:
                    collections.add(collection)
                else:
                    documents.update(subtree.document for subtree in rule.subtrees)
        return Document.objects.filter(Q(collection__in=collections) | Q(pk__in=documents))

    def nodes(self) -> QuerySet[OutlineNode]:
        if self._granted is None:
            return OutlineNode.objects.all()
        whole = [key for key, rules in self._granted.items() if rules == WHOLE]
        allowed = Q(document__collection__in=whole)
        for collection, rules in self._granted.items():
            for rule in rules - WHOLE:
                allowed |= _nodes_of(rule, collection)
        return OutlineNode.objects.filter(allowed)

    def document(self, key: int) -> Document:
        found = self.documents().filter(pk=key).first() if 0 <= key <= MAX_KEY else None
        if found is None:
            raise NotFoundError(_("There is no such document."))
        return found

    def node(self, key: int, document: Document | None = None) -> OutlineNode:
        nodes = self.nodes() if document is None else self.nodes().filter(document=document)
        found = nodes.filter(pk=key).first() if 0 <= key <= MAX_KEY else None
        if found is None:
            raise NotFoundError(_("There is no such outline node."))
        return found

    def sees_whole(self, document: Document) -> bool:
        return self.rules(document.collection_id) == WHOLE

    def require_whole(self, document: Document) -> None:
        """Changing a document, or counting its parts, needs sight of all of it."""
        if not self.sees_whole(document):
            raise ForbiddenError(_("This needs access to the whole collection."))

    def describe(self, key: int, collection_id: int, name: str, title: str) -> dict[str, Any]:
        """A document's `id`, `name` and `title`, which as its root's label may be hidden."""
        sees_root = any(rule.subtrees is None for rule in self.rules(collection_id))
        return {"id": key, "name": name, "title": title if sees_root else name}

    def reference(self, document: Document) -> dict[str, Any]:
        return self.describe(document.pk, document.collection_id, document.name, document.title)

    def title(self, document: Document) -> str:
        return self.reference(document)["title"]


def visible_elements(skeleton: Skeleton, documents: list[int], rules: Rules) -> Mask:
    """The elements that the rules show. `documents` has the key of each of the skeleton's roots."""
    visible = np.zeros(len(skeleton), dtype=bool)
    places = {key: place for place, key in enumerate(documents)}
    for rule in rules:
        inside = np.ones(len(skeleton), dtype=bool)
        if rule.subtrees is not None:
            tops = [
                skeleton.find(places[subtree.document], subtree.element)
                for subtree in rule.subtrees
                if subtree.document in places
            ]
            starts = np.array([top for top in tops if top is not None], dtype=np.int32)
            inside = covered(starts, skeleton.extent(starts), len(skeleton)) > 0
        visible |= inside if rule.max_level is None else inside & (skeleton.level <= rule.max_level)
    return visible


def _nodes_of(rule: Rule, collection: int) -> Q:
    inside = Q(document__collection=collection)
    if rule.subtrees is not None:
        ranges = [Q(tree_id=top.document, lft__range=(top.lft, top.rght)) for top in rule.subtrees]
        inside = Q(*ranges, _connector=Q.OR)
    return inside if rule.max_level is None else inside & Q(level__lte=rule.max_level)


def _granted_to(user: Any) -> dict[int, Rules]:
    holders = Q(group=None)
    if user.is_authenticated:
        holders |= Q(group__user=user)
    found: dict[int, set[Rule]] = defaultdict(set)
    for grant in Grant.objects.filter(holders):
        subtrees = None
        if grant.subtrees_only:
            tops = grant.subtrees.filter(document__collection=grant.collection_id)
            if grant.max_level is not None:
                tops = tops.filter(level__lte=grant.max_level)
            places = tops.exclude(element=None).values_list("document", "element", "lft", "rght")
            subtrees = frozenset(map(Subtree._make, places))
            if not subtrees:
                continue
        found[grant.collection_id].add(Rule(grant.max_level, subtrees))
    return {key: WHOLE if rules >= WHOLE else frozenset(rules) for key, rules in found.items()}
