"""Puts entries under one another by their paths, depths or parents."""

import re
import unicodedata
from collections.abc import Iterable, Sequence

from django.utils.translation import gettext as _

from core.analysis.words import fold
from core.errors import InputError
from documents.classifications.tree import Classification, Entry

_SEPARATORS = [r"\s+>+\s+", r"\s*[»›→＞]\s*", r"\s*-+>\s*", r"\s*>+\s*"]
# These are common inside labels too, so they need more evidence.
_WEAK_SEPARATORS = [r"\s*::\s*", r"\s+/\s+", r"\s*\\\s*", r"\s*\|\s*", r"\s*/\s*"]
_NO_PARENT = {"", "0", "-1", "-", "null", "none", "root", "n/a", "na", "nan", "\\n"}


def comparable(text: str) -> str:
    return " ".join(unicodedata.normalize("NFC", text).split())


def path_separator(texts: Sequence[str], is_certain: bool) -> re.Pattern[str] | None:
    """What separates the steps, if the texts are paths. `is_certain` if the user says so."""
    sample = texts[:2000]
    counts = {
        pattern: sum(bool(re.search(pattern, text)) for text in sample)
        for pattern in _SEPARATORS + _WEAK_SEPARATORS
    }
    for pattern, count in counts.items():
        is_weak = pattern in _WEAK_SEPARATORS
        if not count or count < (0.5 if is_weak else 0.25) * len(sample):
            continue
        # `A>B` beside `A > B` is careless typing; beside many of them, it is one label.
        if pattern == _SEPARATORS[0] and counts[_SEPARATORS[-1]] > 1.1 * count:
            continue
        starts = [re.split(pattern, text)[0] for text in sample]
        is_obvious = pattern == _SEPARATORS[0] and 2 * count > len(sample)
        if is_obvious or len(set(starts)) <= (len(starts) / 2 if is_weak else 0.75 * len(starts)):
            return re.compile(pattern)
    best = max(counts, key=counts.__getitem__)
    return re.compile(best) if is_certain else None


def nest_by_paths(paths: Iterable[list[Entry]], result: Classification) -> None:
    """Steps with the same label and code under the same parent are one entry."""
    known: dict[tuple[Entry | None, str], list[Entry]] = {}
    spellings: dict[tuple[Entry | None, str], str] = {}
    for path in paths:
        parent = None
        for step in path:
            label = comparable(step.label)
            namesakes = known.setdefault((parent, label), [])
            same = (it for it in namesakes if not (it.code and step.code) or it.code == step.code)
            if entry := next(same, None):
                entry.code = entry.code or step.code
                entry.add_attributes(step.attributes)
            else:
                entry = step
                namesakes.append(entry)
                alike = spellings.setdefault((parent, fold(label).rstrip(".")), label)
                if alike != label:
                    text = _(
                        "“%(label)s” and “%(other)s” look alike, and were kept as two entries."
                    )
                    result.warn(step.line, text % {"label": label, "other": alike})
                (parent.children if parent else result.tops).append(entry)
            parent = entry


def nest_by_depths(entries: Iterable[tuple[int, Entry]], result: Classification) -> None:
    """Each goes under the last one of a smaller depth."""
    opened: list[tuple[int, Entry]] = []
    for depth, entry in entries:
        closed = None
        while opened and opened[-1][0] >= depth:
            closed = opened.pop()[0]
        if opened and closed is not None and closed != depth:
            result.warn(
                entry.line,
                _("“%(label)s” lines up with no entry above it, and was put under “%(parent)s”.")
                % {"label": entry.label, "parent": opened[-1][1].label},
            )
        (opened[-1][1].children if opened else result.tops).append(entry)
        opened.append((depth, entry))


def nest_by_parents(
    rows: Sequence[tuple[str, str, Entry]], keys_are_labels: bool, result: Classification
) -> None:
    """`rows` are (key, parent's key, entry), in any order."""
    by_key: dict[str, Entry] = {}
    for key, _parent, entry in rows:
        first = by_key.setdefault(comparable(key), entry)
        if key and comparable(first.label) != comparable(entry.label):
            cause = _("The code “%(code)s” is already that of “%(label)s” on line %(line)d.")
            raise InputError(
                cause % {"code": key, "label": first.label, "line": first.line}, line=entry.line
            )
    by_key.pop("", None)
    placed: dict[tuple[str, Entry | None], Entry] = {}
    for key, parent_key, entry in rows:
        key, parent_key = comparable(key), comparable(parent_key)
        if parent_key not in by_key and not keys_are_labels:
            parent_key = parent_key.removesuffix(".0")  # A column with blanks, saved as decimals.
        if parent_key == key or (parent_key not in by_key and parent_key.lower() in _NO_PARENT):
            parent = None
        elif parent_key in by_key:
            parent = by_key[parent_key]
        elif keys_are_labels:
            parent = by_key[parent_key] = Entry(parent_key, entry.line)
            result.tops.append(parent)
            result.warn(entry.line, _("“%s” has no row, and was put at the top.") % parent_key)
        else:
            raise InputError(_("The parent “%s” has no row.") % parent_key, line=entry.line)
        twin = placed.setdefault((key, parent), entry) if key else entry
        if twin is not entry:
            twin.add_attributes(entry.attributes)
            continue
        (parent.children if parent else result.tops).append(entry)
        if key and by_key[key] is not entry:
            result.warn(
                entry.line,
                _("“%s” has several parents. What is below it stands under the first.")
                % entry.label,
            )
    _refuse_cycles(list(by_key.values()), result.tops)


def _refuse_cycles(entries: list[Entry], tops: list[Entry]) -> None:
    reached = list(tops)
    for entry in reached:
        reached += entry.children
    if not (lost := set(entries).difference(reached)):
        return
    parents = {child: entry for entry in lost for child in entry.children}
    chain: dict[Entry, int] = {}
    entry = min(lost, key=lambda entry: entry.line)
    while entry not in chain:
        chain[entry] = len(chain)
        entry = parents[entry]
    cycle = [*list(chain)[chain[entry] :][:20], entry]
    labels = " > ".join(member.label for member in reversed(cycle))
    raise InputError(_("These entries are their own ancestors: %s.") % labels, line=entry.line)
