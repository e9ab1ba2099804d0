"""Acts on a whole thesaurus."""

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from core.analysis.terms import term_key
from core.analysis.words import name_key
from core.database import insert_rows, refresh_statistics
from core.errors import ForbiddenError, InputError, NotFoundError
from documents.models import Document, NodeKind, OutlineNode, TrashKind
from documents.storage.transactions import writing
from documents.trash.service import put_in_trash
from thesaurus.concepts.visibility import visible_concepts, visible_thesauri
from thesaurus.curation import rules
from thesaurus.curation.journal import Columns, Journal, access_of, new_change, recording
from thesaurus.curation.nodes import label_terms
from thesaurus.models import (
    Action,
    Concept,
    NodeLink,
    Relation,
    RelationKind,
    Term,
    Thesaurus,
)
from thesaurus.storage.concepts import delete_concepts

NAME_LENGTH = 100


def create_thesaurus(user: User | None, settings: Columns) -> Thesaurus:
    """`settings` has a `name`, and any others of those that `settings_of` gives."""
    with writing():
        thesaurus = Thesaurus.objects.create(name=free_name(settings["name"]))
        write_settings(
            Journal(user, Action.NEW_THESAURUS), thesaurus, settings | {"name": thesaurus.name}
        )
        new_change(user, Action.NEW_THESAURUS, thesaurus=thesaurus, label=thesaurus.name).save()
    return thesaurus


def change_settings(user: User | None, thesaurus: Thesaurus, settings: Columns) -> Thesaurus:
    with recording(user, Action.SETTINGS) as journal:
        found = visible_thesauri(journal.access).filter(pk=thesaurus.pk).first()
        if found is None:
            raise NotFoundError(_("There is no such thesaurus."))
        write_settings(journal, found, settings)
        journal.change.thesaurus, journal.change.label = found, found.name
    return found


def settings_of(thesaurus: Thesaurus) -> Columns:
    own = {
        name: getattr(thesaurus, name) for name in ("name", "title", "uri", "expands_by_default")
    }
    return own | {"collections": sorted(thesaurus.collections.values_list("pk", flat=True))}


def write_settings(journal: Journal, thesaurus: Thesaurus, settings: Columns) -> None:
    """The choices of collections that the curator cannot see stay as they are."""
    before = settings_of(thesaurus)
    cleaners = {"name": free_name, "title": rules.clean_text, "uri": _optional_uri}
    for name, value in settings.items():
        if name == "collections":
            seen = journal.access.collections()
            hidden = thesaurus.collections.exclude(pk__in=seen)
            thesaurus.collections.set([*hidden, *seen.filter(pk__in=value)])
        elif value != before[name]:
            setattr(thesaurus, name, cleaners[name](value) if name in cleaners else value)
    thesaurus.save()
    if (after := settings_of(thesaurus)) != before:
        journal.note("settings", before, after)


def _optional_uri(uri: str) -> str:
    return uri and rules.clean_uri(uri)


def free_name(name: str) -> str:
    name = rules.clean_text(name)
    if not 0 < len(name) <= NAME_LENGTH:
        raise InputError(_("Give the thesaurus a name of at most %d characters.") % NAME_LENGTH)
    if Thesaurus.objects.filter(name=name).exists():
        raise InputError(_("There is a thesaurus named “%s” already.") % name)
    return name


def derive_thesaurus(user: User | None, document: Document, name: str) -> Thesaurus:
    """A concept for each real node that the user may see, under that of its parent."""
    with writing():
        seen = access_of(user).nodes().filter(tree_id=document.pk).exclude(dummy_id=NodeKind.DUMMY)
        nodes = list(seen.order_by("lft").only("label", "real_parent"))
        if not nodes:
            raise NotFoundError(_("There is no such document."))
        thesaurus = Thesaurus.objects.create(name=free_name(name))
        _insert_concepts(thesaurus, nodes)
        refresh_statistics(Concept, Term, Relation, NodeLink)
        new_change(user, Action.DERIVE, thesaurus=thesaurus, label=thesaurus.name).save()
    return thesaurus


def _insert_concepts(thesaurus: Thesaurus, nodes: list[OutlineNode]) -> None:
    concepts = Concept.objects.bulk_create(
        Concept(thesaurus=thesaurus, label=node.label, is_local=True, from_outline=True)
        for node in nodes
    )
    keys = {node.pk: concept.pk for node, concept in zip(nodes, concepts, strict=True)}
    insert_rows(NodeLink, ["node_id", "concept_id"], keys.items())
    insert_rows(
        Term,
        [
            "concept_id",
            "text",
            "kind",
            "key",
            "stem_key",
            "language",
            "triggers",
            "is_added",
            "is_local",
        ],
        [
            (keys[node.pk], text, str(kind), name_key(text), term_key(text), "", True, True, True)
            for node in nodes
            for text, kind in label_terms(node.label)
        ],
    )
    insert_rows(
        Relation,
        ["source_id", "target_id", "kind", "is_local"],
        [
            (keys[node.pk], keys[node.real_parent_id], RelationKind.BROADER.value, True)
            for node in nodes
            if node.real_parent_id in keys
        ],
    )


def delete_thesaurus(user: User | None, thesaurus: Thesaurus, purge: bool = False) -> None:
    """With its history, and into the trash unless it is purged."""
    with writing():
        seen = visible_concepts(access_of(user)).filter(thesaurus=thesaurus)
        if seen.count() < thesaurus.concepts.count():
            raise ForbiddenError(_("This thesaurus has concepts that you may not see."))
        if not purge:
            author = user.get_username() if user else ""
            put_in_trash(TrashKind.THESAURUS, thesaurus, thesaurus.name, author)
        delete_concepts(thesaurus.pk)
        thesaurus.delete()
