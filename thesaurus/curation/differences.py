"""What an edition or a file of edits changes, concept by concept."""

import json
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext_lazy

from core.database import batches
from core.files.tables import csv_lines
from core.packing import compress, decompress
from documents.access.rules import Access
from thesaurus.concepts.visibility import visible_concepts
from thesaurus.models import Change, IdentifierKind, NoteKind, Patch, RelationKind, TermKind

CONFLICT, ADDED, CHANGED = "conflict", "added", "changed"
DEPRECATED, REMOVED = "deprecated", "removed"
# In the order of a report.
OUTCOMES = {
    CONFLICT: pgettext_lazy("edition", "conflict"),
    ADDED: pgettext_lazy("edition", "added"),
    CHANGED: pgettext_lazy("edition", "changed"),
    DEPRECATED: pgettext_lazy("edition", "deprecated"),
    REMOVED: pgettext_lazy("edition", "removed"),
}
_PART_NAMES = {
    **{
        kind.value: kind.label
        for kinds in (TermKind, NoteKind, RelationKind, IdentifierKind)
        for kind in kinds
    },
    "concept": gettext_lazy("concept"),
    "deprecated": gettext_lazy("deprecated"),
    "rdf": "RDF",
    "uri": "URI",
}


class Detail(NamedTuple):
    """Of a conflict, `before` is the curators' version, which stands, and `after` the edition's."""

    part: str
    language: str
    before: str
    after: str
    is_conflict: bool = False

    @property
    def title(self) -> str:
        return f"{_PART_NAMES[self.part]}" + (f" ({self.language})" if self.language else "")

    def __str__(self) -> str:
        return f"{self.title}: {self.before or '—'} → {self.after or '—'}"


class Difference(NamedTuple):
    uri: str
    label: str
    change: str
    details: list[Detail]
    private: list[int]  # The concepts from an outline that it names.

    @property
    def title(self) -> str:
        return str(OUTCOMES[self.change])

    def to_json(self) -> dict[str, Any]:
        named = {"label": self.label, "uri": self.uri, "change": self.change}
        return named | {"differences": [detail._asdict() for detail in self.details]}


def pack_differences(differences: Iterable[Difference]) -> bytes:
    return compress(b"\n".join(json.dumps(some).encode() for some in batches(differences)))


def differences_of(change: Change, access: Access) -> list[Difference]:
    packed = Patch.objects.filter(change=change).values_list("differences", flat=True).first()
    found = [
        Difference(uri, label, outcome, [Detail(*detail) for detail in details], private)
        for line in (decompress(packed).splitlines() if packed else [])
        for uri, label, outcome, details, private in json.loads(line)
    ]
    return visible_differences(found, access)


def visible_differences(differences: list[Difference], access: Access) -> list[Difference]:
    if access.is_unlimited:
        return differences
    hidden = {key for difference in differences for key in difference.private}
    for some in batches(list(hidden)):
        hidden -= set(visible_concepts(access).filter(pk__in=some).values_list("pk", flat=True))
    return [each for each in differences if hidden.isdisjoint(each.private)]


def differences_csv(differences: Iterable[Difference]) -> Iterator[bytes]:
    def rows() -> Iterator[list[str]]:
        yield ["label", "change", "part", "language", "before", "after", "is_conflict", "uri"]
        for each in differences:
            for detail in each.details or [Detail("", "", "", "")]:
                yield [each.label, each.change, *detail[:4], "yes" * detail.is_conflict, each.uri]

    return csv_lines(rows())


def summary(counts: dict[str, int]) -> str:
    return (
        _(
            "Concepts added: %(added)d; changed: %(changed)d; removed: %(removed)d; "
            "deprecated: %(deprecated)d. Conflicts: %(conflicts)d."
        )
        % counts
    )
