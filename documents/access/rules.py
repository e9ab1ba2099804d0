"""Who may read what. Every page, route and query takes an `Access` and asks it, and only it."""

from functools import cached_property
from typing import Any, Self

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.translation import gettext as _

from core.errors import ForbiddenError, NotFoundError
from documents.access.grants import public_rules, rules_of
from documents.access.mask import PUBLIC, WHOLE, Rule, Rules, rank_of, within_depth
from documents.models import Collection, Document, Edit, Grant, OutlineNode
from documents.storage.lookups import collection_publicity
from documents.storage.subtrees import InSubtrees, LeadsToLeaf

MAX_KEY = 2**63 - 1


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
        showing = {key for key, _is_public, shows_restricted in collections if shows_restricted}
        granted = {key: public_rules(shows) for key, is_public, shows in collections if is_public}
        if len(granted) < len(collections):
            granted = rules_of(_grants_to(user), showing) | granted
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

    def _having(self, *kinds: Rules) -> list[int]:
        return [key for key, rules in (self._granted or {}).items() if rules in kinds]

    def _limits(self) -> list[tuple[int, Rule]]:
        granted = (self._granted or {}).items()
        return [(key, rule) for key, rules in granted for rule in rules - WHOLE - PUBLIC]

    def down_to(self, level: int | str | None, collection_id: int) -> "Access":
        """Only this collection, and nothing deeper than this level."""
        rules = self.rules(collection_id)
        if level is not None:
            rules = frozenset(rule.limited_to(level) for rule in rules)
        return Access({collection_id: rules})

    def whole_collections(self) -> QuerySet[Collection]:
        """Those of which no grant hides anything. Their documents may have restricted parts."""
        if self._granted is None:
            return Collection.objects.all()
        return Collection.objects.filter(pk__in=self._having(WHOLE, PUBLIC))

    def whole_documents(self) -> QuerySet[Document]:
        """Those of which nothing is hidden."""
        if self._granted is None:
            return Document.objects.all()
        unmarked = Q(collection__in=self._having(PUBLIC), restricted_count=0, is_restricted=False)
        return Document.objects.filter(Q(collection__in=self._having(WHOLE)) | unmarked)

    def documents(self) -> QuerySet[Document]:
        if self._granted is None:
            return Document.objects.all()
        allowed = Q(collection__in=self._having(WHOLE))
        allowed |= Q(collection__in=self._having(PUBLIC), is_restricted=False)
        for collection, rule in self._limits():
            if rule.subtrees is None:
                root = OutlineNode.objects.filter(
                    within_depth(rule), tree_id=OuterRef("pk"), level=0
                )
                allowed |= Q(Exists(root), collection=collection)
            else:
                allowed |= Q(pk__in={subtree.document for subtree in rule.subtrees})
        return Document.objects.filter(allowed)

    def nodes(self) -> QuerySet[OutlineNode]:
        return self._nodes.all()

    @cached_property
    def _nodes(self) -> QuerySet[OutlineNode]:
        """Built once, as a page asks many times."""
        if self._granted is None:
            return OutlineNode.objects.all()
        allowed = Q(document__collection__in=self._having(WHOLE))
        if public := self._having(PUBLIC):
            allowed |= Q(document__collection__in=public) & nodes_within(*PUBLIC)
        for collection, rule in self._limits():
            allowed |= Q(document__collection=collection) & nodes_within(rule)
        return OutlineNode.objects.filter(allowed)

    def quotable_nodes(self) -> QuerySet[OutlineNode]:
        """Those whose earlier labels may be shown too: none has lost words to a restriction."""
        if self._granted is None:
            return self.nodes()
        showing = [
            key
            for key, rules in self._granted.items()
            if not any(one.hides_restricted for one in rules)
        ]
        return self.nodes().filter(Q(is_abridged=False) | Q(document__collection__in=showing))

    def edits(self, document: Document) -> QuerySet[Edit]:
        """An edit may quote any version before it, and so a part that was restricted then."""
        if not self.sees_whole(document):
            return document.edits.none()
        if self.rules(document.collection_id) == WHOLE or not document.last_restricted:
            return document.edits.all()
        return document.edits.filter(version__gt=document.last_restricted + 1)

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
        rules = self.rules(document.collection_id)
        return rules == WHOLE or (rules == PUBLIC and not document.has_restricted_parts)

    def require_whole(self, document: Document) -> None:
        """Changing a document, or counting its parts, needs sight of all of it."""
        if self.sees_whole(document):
            return
        if self.rules(document.collection_id) == PUBLIC:
            raise ForbiddenError(_("This needs the permission to read all of every collection."))
        raise ForbiddenError(_("This needs access to the whole collection."))

    def sees_root(self, key: int, collection_id: int) -> bool:
        """Of a document that is readable. If so, all that is above a visible part is visible."""
        rules = self.rules(collection_id)
        from_root = [rule for rule in rules if rule.subtrees is None]
        if len(from_root) == len(rules) or any(not rule.down_to for rule in from_root):
            return bool(from_root)
        return bool(from_root) and self.nodes().filter(tree_id=key, level=0).exists()

    def describe(self, key: int, collection_id: int, name: str, title: str) -> dict[str, Any]:
        """A document's `id`, `name` and `title`, which as its root's label may be hidden."""
        shown = title if self.sees_root(key, collection_id) else name
        return {"id": key, "name": name, "title": shown}

    def reference(self, document: Document) -> dict[str, Any]:
        return self.describe(document.pk, document.collection_id, document.name, document.title)

    def title(self, document: Document) -> str:
        return self.reference(document)["title"]


def nodes_within(rule: Rule) -> Q:
    allowed = within_depth(rule)
    if rule.subtrees is not None:
        allowed &= Q(tree_id__in={top.document for top in rule.subtrees})
        allowed &= Q(InSubtrees((top.document, top.lft, top.rght) for top in rule.subtrees))
    if rule.down_to or rule.hides_restricted:
        # A chain of dummies that led only to hidden leaves would tell of them.
        ranks = list(map(rank_of, sorted(rule.down_to)))
        allowed &= Q(element__isnull=False) | Q(LeadsToLeaf(rule.hides_restricted, ranks))
    return allowed


def _grants_to(user: Any) -> QuerySet[Grant]:
    holders = Q(group=None)
    if user.is_authenticated:
        holders |= Q(group__user=user)
    return Grant.objects.filter(holders)
