"""Reads stored concepts as facts, and writes back only the rows that differ."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from core.database import batches
from thesaurus.concepts.labels import display_label
from thesaurus.curation import differences as told
from thesaurus.curation.indexing import index_identifiers
from thesaurus.curation.patches import PARTS, ConceptRow, Patcher, Row, read_rows
from thesaurus.editions.comparison import Comparison
from thesaurus.editions.facts import (
    BROADER,
    DEPRECATED,
    LINKS,
    NOTE,
    RELATED,
    STATEMENT,
    TERM,
    Facts,
    Slot,
    facts_of,
    statement_facts,
    term_slot,
)
from thesaurus.formats.vocabulary import PREFERRED, Entry, TermEntry
from thesaurus.models import Concept, Relation, Thesaurus
from thesaurus.storage.rows import in_batches


@dataclass(slots=True)
class Stored:
    id: int
    row: ConceptRow
    facts: Facts = field(default_factory=dict)
    pinned: set[Slot] = field(default_factory=set)
    # The table, id and row of each term, note and relation.
    parts: list[tuple[str, int, Row]] = field(default_factory=list)


class Reviser:
    def __init__(self, thesaurus: Thesaurus, is_first: bool = False) -> None:
        self.thesaurus, self._is_first = thesaurus, is_first
        self.patcher = Patcher(is_kept=not is_first)
        self.comparison = Comparison()
        self.ids: dict[str, int] = {}
        self.local: set[str] = set()
        self.uris: dict[int, str] = {}
        self._read_concepts(thesaurus.concepts.all())
        self._changes: dict[str, list[Any]] = {table: [] for table in ("concept", *PARTS)}
        self._additions: dict[str, list[Row]] = {table: [] for table in PARTS}
        # Related pairs of which only this direction has changed so far, and whether it now holds.
        self._unmirrored: dict[tuple[str, str], bool] = {}

    def _read_concepts(self, concepts: Any) -> None:
        columns = "pk", "uri", "label", "is_local", "from_outline"
        for key, uri, label, is_local, from_outline in concepts.order_by("pk").values_list(
            *columns
        ):
            self.ids[uri], self.uris[key], self.comparison.labels[uri] = key, uri, label
            if is_local or from_outline:
                self.local.add(uri)
            if from_outline:
                self.comparison.private[uri] = key

    def rename(self, uris: dict[str, str]) -> None:
        """Gives concepts new URIs."""
        for keys in batches([self.ids[old] for old in uris if old in self.ids]):
            steps = []
            for key, row in read_rows("concept", keys):
                old, new = row[0], uris[row[0]]
                self.ids[new], self.uris[key] = self.ids.pop(old), new
                self.comparison.labels[new] = self.comparison.labels.pop(old)
                self.comparison.note(new, told.CHANGED, [told.Detail("uri", "", old, new)])
                steps.append((key, row, (new, *row[1:])))
            self.patcher.change("concept", steps)

    def add(self, entries: list[Entry], is_local: bool) -> None:
        """New concepts. Relations to concepts that are not stored are left out."""
        last = max(self.uris, default=0)
        self.patcher.add(
            "concept",
            (
                ConceptRow(
                    entry.uri,
                    display_label(term[:3] for term in entry.terms) or entry.uri,
                    entry.is_deprecated,
                    None,
                    list(map(list, entry.statements)),
                    self.thesaurus.pk,
                    is_local,
                )
                for entry in entries
            ),
        )
        self._read_concepts(self.thesaurus.concepts.filter(pk__gt=last))
        ids = self.ids
        for table, name in ("term", "terms"), ("note", "notes"):
            rows = ((ids[it.uri], *part, is_local) for it in entries for part in getattr(it, name))
            self.patcher.add(table, rows)
        links = ((it, kind, uri) for it in entries for kind in LINKS for uri in getattr(it, kind))
        self.patcher.add(
            "relation",
            ((ids[it.uri], kind, ids[uri], is_local) for it, kind, uri in links if uri in ids),
        )
        replaced = {ids[it.uri]: ids[it.replaced_by] for it in entries if it.replaced_by in ids}
        steps = [
            (key, row, ConceptRow(*row)._replace(replaced_by_id=replaced[key]))
            for key, row in read_rows("concept", replaced)
        ]
        self.patcher.change("concept", steps)
        if self._is_first:
            index_identifiers((ids[it.uri], it.statements) for it in entries if it.statements)
            return
        for entry in entries:
            self._compare(entry.uri, {}, self.linkable(facts_of(entry)), told.ADDED)

    def linkable(self, facts: Facts) -> Facts:
        """Without the relations to concepts that are not stored."""
        kept = {
            slot: value
            for slot, value in facts.items()
            if slot[0] not in LINKS or slot[1] in self.ids
        }
        if kept.get(DEPRECATED) and kept[DEPRECATED] not in self.ids and kept[DEPRECATED][0] != "#":
            kept[DEPRECATED] = ""
        return kept

    def load(self, uris: Iterable[str]) -> Iterator[tuple[str, Stored]]:
        """A batch at a time. What `write` was given is stored before the next is read."""
        for keys in batches([self.ids[uri] for uri in uris]):
            found = {key: Stored(key, ConceptRow(*row)) for key, row in read_rows("concept", keys)}
            for table in PARTS:
                for key, row in read_rows(
                    table, keys, "source" if table == "relation" else "concept"
                ):
                    stored = found[row[0]]
                    slot, value = self._fact(table, row)
                    stored.facts[slot] = value
                    stored.parts.append((table, key, row))
                    if row[-1]:
                        stored.pinned.add(slot)
            for key, stored in found.items():
                if stored.row.is_deprecated:
                    other = stored.row.replaced_by_id
                    # A curator may have chosen a concept of another thesaurus.
                    stored.facts[DEPRECATED] = self.uris.get(other, f"#{other}") if other else ""
                stored.facts.update(statement_facts(stored.row.statements))
                yield self.uris[key], stored
            self._flush()

    def _fact(self, table: str, row: Row) -> tuple[Slot, Any]:
        if table == "term":
            term = TermEntry._make(row[1:6])
            return term_slot(term), term
        return ((NOTE, *row[1:4]) if table == "note" else (row[1], self.uris[row[2]])), True

    def write(self, stored: Stored, facts: Facts, pinned: set[Slot], change: str = "") -> None:
        uri, row = self.uris[stored.id], stored.row
        if facts != stored.facts or pinned != stored.pinned:
            terms = self._write_parts(stored, facts, pinned)
            row = row._replace(label=display_label(terms) or row.label)
            if (statements := _statements(facts)) != _statements(stored.facts):
                row = row._replace(statements=statements)
            if (status := facts.get(DEPRECATED)) != stored.facts.get(DEPRECATED):
                replacement = self.ids.get(status or "")
                row = row._replace(is_deprecated=status is not None, replaced_by_id=replacement)
            self.comparison.labels[uri] = row.label
            self._compare(uri, stored.facts, facts, change or told.CHANGED)
        if row != stored.row:
            self._changes["concept"].append((stored.id, stored.row, row))

    def _write_parts(self, stored: Stored, facts: Facts, pinned: set[Slot]) -> list[Any]:
        """Returns the terms in their stored order. A term keeps its row when its kind changes."""
        wanted: dict[Row, Row] = {}
        for slot, value in facts.items():
            if slot[0] in (PREFERRED, TERM):
                table, row = "term", (stored.id, *value)
            elif slot[0] == NOTE:
                table, row = "note", (stored.id, *slot[1:])
            elif slot[0] in (BROADER, RELATED):
                table, row = "relation", (stored.id, slot[0], self.ids[slot[1]])
            else:
                continue
            wanted[_identity(table, row)] = (*row, slot in pinned)
        terms = []
        for table, key, row in stored.parts:
            if (after := wanted.get(_identity(table, row))) != row:
                self._changes[table].append((key, row, after))
            if after and table == "term":
                terms.append(after[1:4])
        had = {_identity(table, row) for table, _key, row in stored.parts}
        for identity, row in wanted.items():
            if identity not in had:
                self._additions[identity[0]].append(row)
                terms += [row[1:4]] * (identity[0] == "term")
        return terms

    def remove(self, stored: Stored) -> None:
        """Call `unlink` afterwards."""
        for table, key, row in [*stored.parts, ("concept", stored.id, stored.row)]:
            self._changes[table].append((key, row, None))
        self.comparison.compare(self.uris[stored.id], stored.facts, {}, told.REMOVED)

    def unlink(self, removed: dict[int, str]) -> None:
        """Takes away what still points to the removed concepts, given as URIs by id."""
        holders = [
            *((some, "source") for some in in_batches(Relation, removed, "target")),
            *((some, "pk") for some in in_batches(Concept, removed, "replaced_by")),
        ]
        keys = {key for some, name in holders for key in some.values_list(name, flat=True)}
        for uri in removed.values():
            del self.ids[uri]
        for _uri, stored in self.load(self.uris[key] for key in sorted(keys)):
            self.write(stored, self.linkable(stored.facts), stored.pinned)

    def _compare(self, uri: str, before: Facts, after: Facts, change: str) -> None:
        self.comparison.compare(uri, before, after, change)
        for slot in before.keys() ^ after.keys():
            if slot[0] == RELATED and self._unmirrored.pop((slot[1], uri), None) is None:
                self._unmirrored[uri, slot[1]] = slot in after

    def mirror_related(self, is_local: bool) -> None:
        """Makes the other direction of each related pair follow."""
        wanted: dict[str, dict[Slot, bool]] = {}
        for (uri, other), holds in self._unmirrored.items():
            if other in self.ids and uri in self.ids:
                wanted.setdefault(other, {})[RELATED, uri] = holds
        for uri, stored in self.load(wanted):
            facts = {
                slot: value
                for slot, value in (stored.facts | wanted[uri]).items()
                if value is not False
            }
            self.write(stored, facts, stored.pinned | (wanted[uri].keys() if is_local else set()))
        self._unmirrored.clear()

    def _flush(self) -> None:
        for table, steps in reversed(self._changes.items()):
            self.patcher.change(table, steps)
            steps.clear()
        for table, rows in self._additions.items():
            self.patcher.add(table, rows)
            rows.clear()


def _identity(table: str, row: Row) -> Row:
    return table, *row[1 : 4 if table == "note" else 3]


def _statements(facts: Facts) -> list[list[Any]]:
    return [
        [*slot[1:], list(needs) or None] for slot, needs in facts.items() if slot[0] == STATEMENT
    ]
