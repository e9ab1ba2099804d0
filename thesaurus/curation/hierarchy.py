"""Merging, moving and deprecating concepts."""

from collections.abc import Sequence

from django.contrib.auth.models import User
from django.db.models import Q
from django.utils.translation import gettext as _

from core.errors import InputError
from thesaurus.concepts.hierarchy import edges_above
from thesaurus.concepts.labels import display_label
from thesaurus.curation import parts, rules
from thesaurus.curation.identifiers import set_identifiers
from thesaurus.curation.journal import Journal, recording
from thesaurus.formats.identifiers import REPLACEMENT
from thesaurus.models import Action, Concept, NodeLink, Relation, RelationKind, Term, TermKind


def merge_concepts(
    user: User | None, source: Concept, target: Concept, version: int | None = None
) -> Concept:
    """Gives `target` all that `source` has. `source` stays, deprecated, so that its URI and its
    page still lead somewhere."""
    with recording(user, Action.MERGE) as journal:
        source, target = journal.current(source, version), journal.current(target)
        _check_replacement(source, target)
        if source.thesaurus_id != target.thesaurus_id:
            raise InputError(_("Only concepts of one thesaurus can be merged."))
        journal.act_on(source)
        _merge_terms(journal, source, target)
        known = set(target.notes.values_list("kind", "language", "text"))
        for note in source.notes.all():
            if (note.kind, note.language, note.text) not in known:
                journal.update(note, concept_id=target.pk, is_local=True)
        _merge_relations(journal, source, target)
        linked = set(target.links.values_list("node", flat=True))
        for link in source.links.all():
            if link.node_id not in linked:
                journal.add(NodeLink(node_id=link.node_id, concept=target))
            # A concept from an outline keeps its nodes, which decide who may see it.
            if not source.from_outline:
                journal.remove(link)
        _retire(journal, source, target)
    target.refresh_from_db()
    return target


def _merge_terms(journal: Journal, source: Concept, target: Concept) -> None:
    kept = list(target.terms.order_by("pk"))
    languages: dict[str, list[str]] = {}
    for term in kept:
        languages.setdefault(rules.spelling(term.text), []).append(term.language)
    for term in source.terms.order_by("pk"):
        stays = term.kind == TermKind.PREFERRED or term.text == source.label
        known_in = languages.setdefault(rules.spelling(term.text), [])
        if not any(rules.share_language(term.language, language) for language in known_in):
            known_in.append(term.language)
            copy = Term(
                concept=target,
                text=term.text,
                language=term.language,
                kind=_kind_after_merge(term, kept, target.label),
                triggers=term.triggers,
                is_added=term.is_added,
                is_local=True,
            )
            kept.append(journal.add(copy))
        if not stays:
            journal.remove(term)


def _kind_after_merge(term: Term, kept: list[Term], label: str) -> str:
    """A preferred term stays one in a language that has none, if the concept keeps its label."""
    if term.kind != TermKind.PREFERRED:
        return term.kind
    taken = {other.language.lower() for other in kept if other.kind == TermKind.PREFERRED}
    with_it = display_label((each.text, each.language, each.kind) for each in [*kept, term])
    is_free = term.language.lower() not in {"", *taken} and with_it == label
    return TermKind.PREFERRED if is_free else TermKind.SYNONYM


def _merge_relations(journal: Journal, source: Concept, target: Concept) -> None:
    def around(concept: Concept) -> list[Relation]:
        return list(Relation.objects.filter(Q(source=concept) | Q(target=concept)))

    existing = {(each.source_id, each.kind, each.target_id) for each in around(target)}
    for relation in around(source):
        start = target.pk if relation.source_id == source.pk else relation.source_id
        end = target.pk if relation.target_id == source.pk else relation.target_id
        # Merged into its own ancestor, it brings no broader concept from the way up there.
        leads_back = (
            relation.kind == RelationKind.BROADER
            and start == target.pk
            and target.pk in edges_above(end)
        )
        if start == end or leads_back or (start, relation.kind, end) in existing:
            journal.remove(relation)
        else:
            existing.add((start, relation.kind, end))
            journal.update(relation, source_id=start, target_id=end, is_local=True)


def move_concept(
    user: User | None,
    concept: Concept,
    broader: Concept | None,
    version: int | None = None,
    leaving: Concept | None = None,
) -> Concept:
    """Puts a concept, with all below it, under `broader`, or at the top. It leaves all its
    broader concepts, or only `leaving`."""
    with recording(user, Action.MOVE) as journal:
        concept = journal.current(concept, version)
        journal.act_on(concept)
        if leaving is None:
            parts.set_relations(
                journal, concept, RelationKind.BROADER, [broader] if broader else []
            )
        elif leaving != broader:
            parts.unrelate(journal, concept.pk, RelationKind.BROADER, leaving.pk)
            if broader:
                parts.relate(journal, concept, RelationKind.BROADER, journal.current(broader))
    concept.refresh_from_db()
    return concept


def deprecate_concept(
    user: User | None,
    concept: Concept,
    replacement: Concept | None,
    version: int | None = None,
    also: Sequence[Concept] = (),
) -> Concept:
    """`also` are further replacements, of its own thesaurus."""
    with recording(user, Action.DEPRECATE) as journal:
        concept = journal.current(concept, version)
        journal.act_on(concept)
        chosen = [journal.current(each) for each in dict.fromkeys([replacement, *also]) if each]
        for each in chosen:
            _check_replacement(concept, each)
        if any(
            each.thesaurus_id != concept.thesaurus_id or each.from_outline for each in chosen[1:]
        ):
            raise InputError(_("Further replacements must be public concepts of this thesaurus."))
        _retire(journal, concept, *chosen)
    concept.refresh_from_db()
    return concept


def restore_concept(user: User | None, concept: Concept, version: int | None = None) -> Concept:
    with recording(user, Action.RESTORE) as journal:
        concept = journal.current(concept, version)
        journal.act_on(concept)
        journal.update(concept, is_deprecated=False, replaced_by_id=None)
        set_identifiers(journal, concept, [REPLACEMENT], [])
    concept.refresh_from_db()
    return concept


def _check_replacement(concept: Concept, replacement: Concept) -> None:
    if concept == replacement:
        raise InputError(_("“%s” cannot take its own place. Choose another concept.") % concept)
    if replacement.is_deprecated:
        raise InputError(_("“%s” is deprecated. Choose a concept that is in use.") % replacement)


def _retire(
    journal: Journal, concept: Concept, replacement: Concept | None = None, *also: Concept
) -> None:
    key = replacement.pk if replacement else None
    if replacement:
        # So that a replacement is always one step away.
        for replaced in concept.replaces.exclude(pk=replacement.pk):
            journal.update(replaced, replaced_by_id=key)
    journal.update(concept, is_deprecated=True, replaced_by_id=key)
    set_identifiers(journal, concept, [REPLACEMENT], [(REPLACEMENT, each.uri) for each in also])
