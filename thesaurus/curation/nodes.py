"""Outline nodes and their concepts."""

from collections.abc import Iterable

from django.contrib.auth.models import User
from django.db.models import Q
from django.utils.translation import gettext as _

from core.analysis.words import bracketed_names, name_key
from core.errors import InputError, NotFoundError
from documents.models import OutlineNode
from documents.outline.dummies import rename_dummy
from thesaurus.concepts.visibility import visible_concepts
from thesaurus.curation import parts, rules
from thesaurus.curation.concepts import LOCAL_THESAURUS, local_thesaurus
from thesaurus.curation.journal import Columns, Journal, recording
from thesaurus.models import Action, Concept, NodeLink, Term, TermKind, Thesaurus


def add_node_synonyms(
    node: OutlineNode, texts: Iterable[str], language: str = "", user: User | None = None
) -> Concept:
    """A node that has no concept gets one, whose preferred term is its label."""
    texts = list(texts)
    if not texts:
        raise InputError(_("Give at least one synonym."))
    with recording(user, Action.EDIT) as journal:
        concept = concept_for(journal, _current(journal, node))
        parts.add_synonyms(journal, concept, texts, language)
    concept.refresh_from_db()
    return concept


def add_node_term(user: User | None, node: OutlineNode, entry: parts.Entry) -> Term | None:
    """Like `add_node_synonyms`, for one term of any kind. A repeat is refused."""
    with recording(user, Action.EDIT) as journal:
        return parts.write_term(journal, concept_for(journal, _current(journal, node)), entry)


def concept_for(journal: Journal, node: OutlineNode) -> Concept:
    """The concept that takes the node's synonyms, which the journal then acts on."""
    searched = _searched_thesauri(node)
    linked = visible_concepts(journal.access).filter(links__node=node, is_deprecated=False)
    concept = linked.filter(thesaurus__in=searched).order_by("pk").first()
    if concept is None:
        journal.change.action = Action.CREATE
        concept = journal.add(
            Concept(thesaurus=_home(node), label=node.label, is_local=True, from_outline=True)
        )
        journal.add(NodeLink(node=node, concept=concept))
        for text, kind in label_terms(node.label):
            journal.add(Term(concept=concept, text=text, kind=kind, is_local=True))
    journal.act_on(concept)
    return concept


def label_terms(label: str) -> list[tuple[str, str]]:
    """The text and kind of each term that a label gives. Either half of `one(other)` finds it."""
    halves = {rules.spelling(name): name for name in bracketed_names(label) if name_key(name)}
    return [(label, TermKind.PREFERRED), *((name, TermKind.HIDDEN) for name in halves.values())]


def _searched_thesauri(node: OutlineNode) -> list[Thesaurus]:
    chosen = list(node.document.collection.thesauri.all())
    return chosen or list(
        Thesaurus.objects.filter(Q(expands_by_default=True) | Q(name=LOCAL_THESAURUS))
    )


def _home(node: OutlineNode) -> Thesaurus:
    """A thesaurus that the node's collection is searched with."""
    chosen = node.document.collection.thesauri
    return chosen.filter(name=LOCAL_THESAURUS).first() or chosen.first() or local_thesaurus()


def link_node(user: User | None, node: OutlineNode, concept: Concept) -> None:
    """The concept's terms then name the node."""
    with recording(user, Action.EDIT) as journal:
        node, concept = _current(journal, node), journal.current(concept)
        journal.act_on(concept)
        if not concept.links.filter(node=node).exists():
            journal.add(NodeLink(node=node, concept=concept))


def unlink_node(user: User | None, node: OutlineNode, concept: Concept) -> None:
    with recording(user, Action.EDIT) as journal:
        node, concept = _current(journal, node), journal.current(concept)
        journal.act_on(concept)
        if concept.from_outline and not concept.links.exclude(node=node).exists():
            raise InputError(
                _("“%s” was made for this node. Delete the concept instead.") % concept
            )
        for link in concept.links.filter(node=node):
            journal.remove(link)


def name_dummy(user: User | None, node: OutlineNode, label: str) -> None:
    """The concepts that were made for the dummy follow. No label gives back its parent's."""
    with recording(user, Action.RENAME_DUMMY) as journal:
        node = _current(journal, node)
        old = node.label
        write_dummy_name(journal, node, rules.clean_term(label) if label.strip() else "")
        change = journal.change
        change.node_id, change.label, change.from_outline = node.pk, node.label, True
        if node.label == old:
            return
        for concept in Concept.objects.filter(links__node=node, from_outline=True, label=old):
            change.concept_id, change.thesaurus_id = concept.pk, concept.thesaurus_id
            _relabel(journal, concept, old, node.label)


def _relabel(journal: Journal, concept: Concept, old: str, new: str) -> None:
    wanted = {rules.spelling(text) for text, _kind in label_terms(new)}
    for term in concept.terms.all():
        if (term.text, term.kind) in label_terms(old) or rules.spelling(term.text) in wanted:
            journal.remove(term)
    for text, kind in label_terms(new):
        journal.add(Term(concept=concept, text=text, kind=kind, is_local=True))


def write_dummy_name(journal: Journal, node: OutlineNode, label: str) -> None:
    def state() -> Columns:
        return {"id": node.pk, "label": node.label, "is_renamed": node.is_renamed}

    before = state()
    rename_dummy(node, label)
    node.refresh_from_db()
    if state() != before:
        journal.note("dummy", before, state())


def _current(journal: Journal, node: OutlineNode) -> OutlineNode:
    found = journal.access.nodes().filter(pk=node.pk).first()
    if found is None:
        raise NotFoundError(_("This node no longer exists."))
    return found
