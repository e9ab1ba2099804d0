"""Collects the differences of the concepts that a reviser writes."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

from thesaurus.curation.differences import CHANGED, CONFLICT, OUTCOMES, Detail, Difference
from thesaurus.editions.facts import DEPRECATED, LINKS, NOTE, TERM, Facts, Slot, aspect
from thesaurus.formats.identifiers import REPLACEMENT, identifier_of
from thesaurus.formats.vocabulary import PREFERRED

_TO_CONCEPTS = (*LINKS, REPLACEMENT)
_SEPARATOR = "\n"  # Between the values of one detail. No term or URI holds it.


class Comparison:
    def __init__(self) -> None:
        self.labels: dict[str, str] = {}  # Of every concept, by URI.
        self.private: dict[str, int] = {}  # The ids of those made from an outline.
        self._outcomes: dict[str, str] = {}
        self._details: dict[str, list[Detail]] = {}

    def compare(self, uri: str, before: Facts, after: Facts, change: str) -> None:
        if details := details_between(before, after, with_rdf=bool(before and after)):
            self.note(uri, change, details)
        elif change != CHANGED:
            self.note(uri, change, [])

    def note(self, uri: str, change: str, details: Iterable[Detail]) -> None:
        if change != CONFLICT and self._outcomes.get(uri, CHANGED) == CHANGED:
            self._outcomes[uri] = change
        self._details.setdefault(uri, []).extend(details)

    def counts(self) -> dict[str, int]:
        found = Counter(self._outcomes.values())
        conflicts = sum(each.is_conflict for own in self._details.values() for each in own)
        return {name: found[name] for name in OUTCOMES if name != CONFLICT} | {
            "conflicts": conflicts
        }

    def named(self, detail: Detail, hides_private: bool = False) -> Detail:
        """With labels in place of URIs."""
        if detail.part not in _TO_CONCEPTS:
            return detail
        before, after = (
            _SEPARATOR.join(
                "…" if hides_private and uri in self.private else self.labels.get(uri, uri)
                for uri in side.split(_SEPARATOR)
            )
            for side in (detail.before, detail.after)
        )
        return Detail(detail.part, "", before, after, detail.is_conflict)

    def differences(self) -> list[Difference]:
        found: dict[str, list[Difference]] = {name: [] for name in OUTCOMES}
        for uri, details in self._details.items():
            change = CONFLICT if any(each.is_conflict for each in details) else self._outcomes[uri]
            named = [self.named(each) for each in details]
            found[change].append(
                Difference(uri, self.labels[uri], change, named, self._private_in(uri, details))
            )
        return [each for group in found.values() for each in group]

    def _private_in(self, uri: str, details: list[Detail]) -> list[int]:
        if not self.private:
            return []
        sides = [side for each in details if each.part in _TO_CONCEPTS for side in each[2:4]]
        uris = _SEPARATOR.join([uri, *sides]).split(_SEPARATOR)
        return [self.private[each] for each in uris if each in self.private]


def details_between(before: Facts, after: Facts, with_rdf: bool = True) -> list[Detail]:
    """One for each part and language, with the values that only one side has."""
    sides: dict[tuple[str, str], tuple[list[str], list[str]]] = {}
    for side, (own, other) in enumerate([(before, after), (after, before)]):
        for slot, value in own.items():
            if other.get(slot) != value:
                part, language, text = _told(slot, value)
                if with_rdf or part != "rdf":
                    sides.setdefault((part, language), ([], []))[side].append(text)
    return [
        Detail(*key, _SEPARATOR.join(old), _SEPARATOR.join(new))
        for key, (old, new) in sides.items()
    ]


def conflict_detail(part: Slot, ours: Facts, theirs: Facts) -> Detail:
    """The two versions of one aspect."""
    sides = [
        [_told(slot, value) for slot, value in facts.items() if aspect(slot) == part]
        for facts in (ours, theirs)
    ]
    name, language, _text = (sides[1] or sides[0])[0]
    before, after = (_SEPARATOR.join(each[2] for each in side) for side in sides)
    return Detail(name, language, before, after, True)


def _told(slot: Slot, value: Any) -> tuple[str, str, str]:
    if slot[0] in (PREFERRED, TERM):
        one_way = "" if value.triggers == value.is_added else " =>" if value.triggers else " <="
        return value.kind, value.language, value.text + one_way
    if slot[0] == NOTE:
        return slot[1], slot[2], slot[3]
    if slot[0] in LINKS:
        return slot[0], "", slot[1]
    if slot == DEPRECATED:
        return (REPLACEMENT, "", value) if value else ("deprecated", "", "✓")
    kind, text = identifier_of((*slot[1:], value)) or ("rdf", " ".join(slot[1:]).strip())
    return kind, "", text
