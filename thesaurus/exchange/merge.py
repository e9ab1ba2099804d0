"""Merges a new edition three ways: the last edition, the new one and the curators' work."""

from django.utils.translation import gettext as _

from documents.access.rules import Access
from thesaurus.concepts.hierarchy import find_cycles
from thesaurus.concepts.visibility import visible_concepts
from thesaurus.curation import differences
from thesaurus.editions import identity, languages
from thesaurus.editions.baseline import Baseline, entry_in, line_of, with_uris
from thesaurus.editions.conflicts import WHOLE, Conflicts
from thesaurus.editions.coverage import completed
from thesaurus.editions.facts import (
    BROADER,
    DEPRECATED,
    LINKS,
    STATEMENT,
    Facts,
    Slot,
    entry_of,
    facts_of,
    within,
)
from thesaurus.editions.reviser import Reviser, Stored
from thesaurus.editions.three_way import merge_facts, next_base, overrule
from thesaurus.exchange.retirement import retired_by_curators, used_locally, worked_on
from thesaurus.formats.vocabulary import Entry, Vocabulary
from thesaurus.models import Relation, RelationKind


class Merge:
    def __init__(
        self, reviser: Reviser, edition: Vocabulary, base: Baseline, discards_local: bool = False
    ) -> None:
        self._reviser, self._edition, self._base = reviser, edition, base
        self._thesaurus, self._discards_local = reviser.thesaurus, discards_local
        self._conflicts = Conflicts(reviser)
        self._retired = retired_by_curators(self._thesaurus)
        self._next: Baseline = {}
        self._new_language = ""

    def run(self, access: Access) -> Baseline:
        """Returns what the next edition will be merged against."""
        if self._reviser.ids or self._base:
            self._identify(access)
            self._new_language = languages.newly_stated(self._edition, self._base)
        reviser, entries = self._reviser, self._edition.concepts
        self._next = {uri: line_of(entry) for uri, entry in entries.items()}
        stored = [uri for uri in entries if uri in reviser.ids]
        missing = [uri for uri in reviser.ids if uri not in entries and uri not in reviser.local]
        for uri in self._base.keys() - entries.keys() - reviser.ids.keys():
            self._next[uri] = self._base[uri]  # Curators deleted it, and it must not come back.
        absent = (entry for uri, entry in entries.items() if uri not in reviser.ids)
        new = [entry for entry in absent if self._may_add(entry)]
        reviser.add(new, is_local=False)
        self._warn_of_lost_links(new)
        touched = worked_on(self._thesaurus)
        for uri, concept in reviser.load(
            uri
            for uri in stored
            if self._next[uri] != self._base.get(uri) or reviser.ids[uri] in touched
        ):
            self._merge_entry(entries[uri], concept)
        self._retire(missing)
        reviser.mirror_related(is_local=False)
        self._open_cycles()
        self._conflicts.save(set(entries))
        return self._next

    def _identify(self, access: Access) -> None:
        reviser = self._reviser
        public = visible_concepts(access).filter(thesaurus=self._thesaurus, from_outline=False)
        identity.resolve_former_names(self._edition, public, reviser.ids)
        own = reviser.local - reviser.comparison.private.keys()
        local = {uri: reviser.comparison.labels[uri] for uri in sorted(own)}
        found = identity.follow_concepts(self._edition, self._base, local)
        if uris := {old: new for old, new in found.items() if new not in reviser.ids}:
            reviser.rename(uris)
            self._base = with_uris(self._base, uris)

    def _base_facts(self, uri: str) -> Facts:
        return facts_of(entry_in(uri, self._base[uri])) if uri in self._base else {}

    def _their_facts(self, entry: Entry, base: Facts) -> Facts:
        edition = self._edition
        facts = completed(entry, base, edition.covers)
        if edition.covers is None:
            return facts
        return {s: it for s, it in facts.items() if s[0] not in LINKS or s[1] in edition.concepts}

    def _may_add(self, entry: Entry) -> bool:
        """Not if curators have deleted it."""
        if entry.uri not in self._base or self._discards_local:
            return True
        base = self._base_facts(entry.uri)
        base = languages.moved(base, languages.new_slots(base, {}, self._new_language))
        theirs = self._their_facts(entry, base)
        self._next[entry.uri] = line_of(entry_of(entry.uri, theirs))
        if DEPRECATED not in theirs and theirs.items() - base.items():
            self._conflicts.add(entry.uri, WHOLE, {}, theirs)
        return False

    def _warn_of_lost_links(self, new: list[Entry]) -> None:
        for entry in new if self._base else []:
            if any(uri not in self._reviser.ids for uri in entry.broader):
                problem = _("New concepts whose broader concept the curators have deleted")
                self._edition.warnings.add(problem, entry.name)

    def _merge_entry(self, entry: Entry, concept: Stored) -> None:
        base = self._base_facts(entry.uri)
        slots = languages.new_slots(base, concept.facts, self._new_language)
        base = languages.moved(base, slots)
        self._merge(entry.uri, concept, base, self._their_facts(entry, base), slots)

    def _merge(
        self, uri: str, concept: Stored, base: Facts, theirs: Facts, new_slots: dict[Slot, Slot]
    ) -> None:
        ours, reviser = languages.moved(concept.facts, new_slots), self._reviser
        pinned = {new_slots.get(slot, slot) for slot in concept.pinned}
        pinned |= {DEPRECATED} if concept.id in self._retired else set()
        merge = overrule if self._discards_local else merge_facts
        merged = merge(reviser.linkable(base), ours, pinned, reviser.linkable(theirs))
        is_retired = DEPRECATED in merged.facts and DEPRECATED not in ours
        change = differences.DEPRECATED if is_retired else differences.CHANGED
        reviser.write(concept, merged.facts, merged.pinned - {DEPRECATED}, change)
        self._conflicts.review(concept.id, base, theirs, merged.facts)
        for part, offered in merged.conflicts.items():
            self._conflicts.add(uri, part, merged.facts, offered)
        following = theirs if self._discards_local else next_base(base, ours, theirs)
        if (
            len(following) > len(theirs)
            or self._edition.covers is not None
            or uri not in self._next
        ):
            self._next[uri] = line_of(entry_of(uri, following))

    def _retire(self, missing: list[str]) -> None:
        """Removes the concepts that the edition lacks, or deprecates those that local work uses."""
        reviser, warn = self._reviser, self._edition.warnings.add
        needed = used_locally(self._thesaurus) if missing else set()
        removed = {}
        for uri, concept in reviser.load(missing):
            base = self._base_facts(uri) or dict(concept.facts)
            is_restored = DEPRECATED in base and DEPRECATED not in concept.facts
            has_own = any(slot[0] == STATEMENT and slot not in base for slot in concept.facts)
            if concept.id not in needed and not is_restored and not has_own:
                warn(_("Concepts that this edition lacks are removed"), concept.row.label)
                reviser.remove(concept)
                removed[concept.id] = uri
                continue
            if DEPRECATED not in base and DEPRECATED not in concept.facts:
                problem = _("Concepts that this edition lacks but local work uses are deprecated")
                warn(problem, concept.row.label)
            # If curators have deprecated it too, there is nothing to disagree on.
            status = concept.facts.get(DEPRECATED, "") if DEPRECATED not in base else ""
            theirs = {slot: it for slot, it in base.items() if slot[0] not in LINKS}
            self._merge(uri, concept, base, theirs | {DEPRECATED: base.get(DEPRECATED, status)}, {})
        reviser.unlink(removed)

    def _open_cycles(self) -> None:
        """Where the edition closes a cycle with a curator's relation, its own is left out."""
        reviser, warnings = self._reviser, self._edition.warnings
        own = Relation.objects.filter(source__thesaurus=self._thesaurus, kind=RelationKind.BROADER)
        local = set(own.filter(is_local=True).values_list("source", "target"))
        edges = dict.fromkeys(own.order_by("pk").values_list("source", "target"))
        steps = reviser.patcher.steps["relation"].values()
        new = {(row[0], row[2]) for was, row in steps if row and not was and row[1] == BROADER}
        refused: dict[str, list[str]] = {}
        while edge := _contested(edges, local, new):
            del edges[edge]
            refused.setdefault(reviser.uris[edge[0]], []).append(reviser.uris[edge[1]])
        for uri, concept in reviser.load(refused):
            slots = [(BROADER, other) for other in refused[uri]]
            facts = {slot: it for slot, it in concept.facts.items() if slot not in slots}
            reviser.write(concept, facts, concept.pinned)
            self._conflicts.add(uri, (BROADER,), facts, within(concept.facts, (BROADER,)))
        labels, private = reviser.comparison.labels, reviser.comparison.private
        for cycle in find_cycles(edges):
            uris = [reviser.uris[key] for key in [*cycle[:12], cycle[0]]]
            names = " → ".join("…" if uri in private else labels[uri] for uri in uris)
            warnings.add(_("Broader concepts form a cycle"), names)


Edge = tuple[int, int]


def _contested(edges: dict[Edge, None], local: set[Edge], new: set[Edge]) -> Edge | None:
    for cycle in find_cycles(edges) if local and new else []:
        ring = list(zip(cycle, [*cycle[1:], cycle[0]], strict=True))
        if not local.isdisjoint(ring) and (edge := next((it for it in ring if it in new), None)):
            return edge
    return None
