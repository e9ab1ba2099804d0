"""Reads from the thesauri what expansion needs, in plain SQL since it is on every search's path."""

from collections.abc import Collection, Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

from core.analysis.codes import language_code
from core.analysis.terms import term_key
from core.database import rows_in
from documents.access.rules import Access
from thesaurus.concepts.visibility import visible_concepts
from thesaurus.storage.languages import term_languages


class Entry(NamedTuple):
    """A term, with what matters of its concept."""

    id: int
    text: str
    kind: str
    key: str
    stem_key: str
    triggers: bool
    is_added: bool
    concept: int
    label: str
    thesaurus: int
    from_outline: bool
    is_deprecated: bool
    replaced_by: int | None
    language: str  # As the thesaurus has it.


_ENTRIES = (
    'SELECT t.id, t.text, t.kind, t."key", t.stem_key, t.triggers, t.is_added, c.id, c.label,'
    " c.thesaurus_id, c.from_outline, c.is_deprecated, c.replaced_by_id, t.language"
    " FROM thesaurus_term t JOIN thesaurus_concept c ON c.id = t.concept_id"
)

_CHILDREN = (
    "SELECT r.target_id, r.source_id, above.value, own.value FROM thesaurus_relation r"
    " LEFT JOIN thesaurus_identifier own ON own.concept_id = r.source_id AND own.kind = 'notation'"
    " LEFT JOIN thesaurus_identifier above ON above.concept_id = r.target_id"
    " AND above.kind = 'notation' AND substr(own.value, 1, length(above.value)) = above.value"
    " WHERE r.kind = 'broader' AND r.target_id IN ({})"
)


class Vocabulary:
    """The thesauri in use, less the concepts that the reader may not see."""

    def __init__(self, access: Access, thesauri: Collection[int]) -> None:
        self._access, self._thesauri = access, thesauri

    def named(self, stem_keys: Iterable[str]) -> list[Entry]:
        return self._entries("t.stem_key", stem_keys)

    def spelt(self, keys: Iterable[str]) -> list[Entry]:
        return self._entries('t."key"', keys)

    def naming(self, texts: Iterable[str]) -> dict[str, list[Entry]]:
        """For each text, the terms that it is a form of by the rules of their own language."""
        keys = {text: {code: term_key(text, code) for code in self.languages} for text in texts}
        named: dict[tuple[str, str], list[Entry]] = {}
        for entry in self.named({key for some in keys.values() for key in some.values()}):
            named.setdefault((language_code(entry.language), entry.stem_key), []).append(entry)
        return {
            text: sorted(entry for pair in some.items() for entry in named.get(pair, ()))
            for text, some in keys.items()
        }

    @cached_property
    def languages(self) -> frozenset[str]:
        return term_languages()

    def of_concepts(self, concepts: Iterable[int]) -> dict[int, list[Entry]]:
        found: dict[int, list[Entry]] = {}
        for entry in self._entries("t.concept_id", concepts):
            found.setdefault(entry.concept, []).append(entry)
        return found

    def _entries(self, column: str, values: Iterable[int | str]) -> list[Entry]:
        entries = map(Entry._make, sorted(rows_in(f"{_ENTRIES} WHERE {column} IN ({{}})", values)))
        in_use = [entry for entry in entries if entry.thesaurus in self._thesauri]
        doubtful = {entry.concept for entry in in_use if entry.from_outline}
        if doubtful and not self._access.is_unlimited:
            visible = visible_concepts(self._access).filter(pk__in=doubtful)
            doubtful -= set(visible.values_list("pk", flat=True))
            return [entry for entry in in_use if entry.concept not in doubtful]
        return in_use

    def levels_below(self, concepts: Iterable[int]) -> Iterator[list[int]]:
        """The narrower concepts, a level at a time, each once.

        A MeSH descriptor has a tree number for each of its places, and other children at each.
        From one that was reached at some of them, only the children at those are followed.
        """
        # A concept with the numbers at which it was reached. None stands for all.
        front: dict[int, set[str] | None] = dict.fromkeys(concepts)
        listed, seen = set(front), {(key, "") for key in front}
        while front:
            below: dict[int, set[str] | None] = {}
            for child, number in self._steps_down(front):
                if (child, number) not in seen and (child, "") not in seen:
                    seen.add((child, number))
                    numbers = below.setdefault(child, set())
                    below[child] = numbers | {number} if number and numbers is not None else None
            if new := sorted(below.keys() - listed):
                listed.update(new)
                yield new
            front = below

    def _steps_down(self, front: dict[int, set[str] | None]) -> Iterator[tuple[int, str]]:
        """Each child, with the tree number that leads to it if any does."""
        steps: dict[tuple[int, int], list[tuple[str, str]]] = {}
        for parent, child, above, number in rows_in(_CHILDREN, front):
            places = steps.setdefault((parent, child), [])
            if above and number.rpartition(".")[0] == above:
                places.append((above, number))
        for (parent, child), places in steps.items():
            reached = front[parent]
            yield from ((child, it) for above, it in places if reached is None or above in reached)
            if not places:
                yield child, ""

    def replacements(self, concept: int) -> list[int]:
        """Those of a deprecated concept, beside its `replaced_by`."""
        sql = (
            "SELECT other.id FROM thesaurus_identifier i"
            " JOIN thesaurus_concept own ON own.id = i.concept_id"
            " JOIN thesaurus_concept other"
            " ON other.thesaurus_id = own.thesaurus_id AND other.uri = i.value"
            " WHERE i.kind = 'replacement' AND i.concept_id IN ({}) ORDER BY other.id"
        )
        return [key for (key,) in rows_in(sql, [concept])]

    def related(self, concepts: Iterable[int]) -> list[int]:
        sql = (
            "SELECT target_id FROM thesaurus_relation WHERE kind = 'related' AND source_id IN ({})"
        )
        return sorted({key for (key,) in rows_in(sql, concepts)})

    def linked_elements(self, concepts: Iterable[int]) -> list[tuple[int, int, int]]:
        """Concept, document and element of each linked node. A dummy stands for its parent."""
        return rows_in(
            "SELECT l.concept_id, n.document_id, COALESCE(n.element, p.element)"
            " FROM thesaurus_nodelink l JOIN documents_outlinenode n ON n.id = l.node_id"
            " LEFT JOIN documents_outlinenode p ON p.id = n.real_parent_id"
            " WHERE l.concept_id IN ({})",
            concepts,
        )
