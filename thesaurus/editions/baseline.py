"""The last edition of a thesaurus, packed: a line of JSON for each concept, after its URI."""

import json
import re
from typing import Any

from core.packing import pack_text, unpack_text
from thesaurus.curation.patches import PARTS, TABLES
from thesaurus.formats.vocabulary import Entry, NoteEntry, Statement, TermEntry
from thesaurus.models import Change, Edition, RelationKind, Thesaurus

Baseline = dict[str, str]  # By URI. Equal lines mean that a concept has not changed.
_MINTED = re.compile(r'urn:[^">]+')
_encode = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), check_circular=False).encode


def line_of(entry: Entry) -> str:
    links = entry.broader, entry.related, entry.is_deprecated, entry.replaced_by
    return _encode((entry.terms, entry.notes, *links, entry.statements))


def entry_in(uri: str, line: str) -> Entry:
    terms, notes, broader, related, is_deprecated, replaced_by, statements = json.loads(line)
    return Entry(
        uri,
        list(map(TermEntry._make, terms)),
        list(map(NoteEntry._make, notes)),
        broader,
        related,
        is_deprecated,
        replaced_by,
        statements=list(map(Statement._make, statements)),
    )


def with_uris(baseline: Baseline, uris: dict[str, str]) -> Baseline:
    """Only minted URIs ever change."""

    def changed(line: str) -> str:
        return _MINTED.sub(lambda found: uris.get(found[0], found[0]), line)

    return {uris.get(uri, uri): changed(line) for uri, line in baseline.items()}


def read_baseline(edition: Edition) -> Baseline:
    lines = unpack_text(edition.concepts).split("\n")
    return dict(line.split("\t", 1) for line in lines if line)


def save_edition(
    thesaurus: Thesaurus, baseline: Baseline, change: Change | None, follows: Edition | None
) -> Edition:
    packed = pack_text("\n".join(f"{uri}\t{line}" for uri, line in baseline.items()))
    return thesaurus.editions.create(change=change, follows=follows, concepts=packed)


def last_edition(thesaurus: Thesaurus) -> Edition:
    """A thesaurus that has none on record gets one, from its rows and its history."""
    if found := thesaurus.editions.filter(is_undone=False).order_by("pk").last():
        return found
    baseline = {entry.uri: line_of(entry) for entry in _before_curation(thesaurus)}
    return save_edition(thesaurus, baseline, None, None)


def _before_curation(thesaurus: Thesaurus) -> list[Entry]:
    """The rows that no curator wrote, and those that curators have since changed or removed."""
    owners = {"concept": "", "term": "concept__", "note": "concept__", "relation": "source__"}
    rows: dict[str, dict[int, Any]] = {}
    for table, owner in owners.items():
        model, columns = TABLES[table]
        own = model.objects.filter(is_local=False, **{f"{owner}thesaurus": thesaurus})
        rows[table] = {row[0]: row[1:] for row in own.order_by("pk").values_list("pk", *columns)}
    replaced: dict[str, dict[int, Any]] = {table: {} for table in owners}
    for steps in thesaurus.changes.order_by("pk").values_list("steps", flat=True).iterator():
        for table, before in ((step["table"], step["before"]) for step in steps):
            if table in owners and before and not before["is_local"]:
                row = [before[name] for name in TABLES[table][1]]
                if before["id"] not in rows[table]:
                    replaced[table].setdefault(before["id"], row)
                elif table == "concept":
                    now = rows[table][before["id"]]
                    replaced[table].setdefault(before["id"], [*now[:2], *row[2:4], *now[4:]])
    concepts = rows["concept"] | replaced["concept"]
    entries = {
        key: Entry(uri, is_deprecated=is_deprecated, statements=[Statement(*it) for it in kept])
        for key, (uri, _label, is_deprecated, _replacement, kept, *_rest) in concepts.items()
    }
    for key, row in concepts.items():
        entries[key].replaced_by = entries[row[3]].uri if row[3] in entries else ""
    for table in PARTS:
        for key, *values, _is_local in (rows[table] | replaced[table]).values():
            if key in entries:
                _add_part(entries[key], table, values, entries)
    return list(entries.values())


def _add_part(entry: Entry, table: str, values: list[Any], entries: dict[int, Entry]) -> None:
    if table == "term":
        entry.terms.append(TermEntry(*values))
    elif table == "note":
        entry.notes.append(NoteEntry(*values))
    elif values[1] in entries:
        uris = entry.broader if values[0] == RelationKind.BROADER else entry.related
        uris.append(entries[values[1]].uri)
