"""Codes that nest by prefix: `01` > `011`, `A01` > `A01.111`, `31-33` > `311`, `100` > `110`."""

import re
from collections.abc import Sequence

from django.utils.translation import gettext as _

from documents.classifications.tree import Classification, Entry

CODE = r"(?:(?=[A-Za-z.\-–_/]*[0-9])[0-9A-Za-z][0-9A-Za-z.\-–_/]{0,99}|[A-Z]{1,5}\.?)"
_RANGE = re.compile(r"(\w+)[-–](\w+)")
_LAST_NUMBER = re.compile(r"(.*?)([1-9][0-9]{1,8})")
# A superscript letter that a spreadsheet has flattened into the label, as in `Crop ProductionT`.
_FOOTNOTE_MARK = re.compile(r"(?<=[a-z)])[A-Z]$")


def are_codes(values: Sequence[str]) -> bool:
    sample = [value for value in values[:2000] if value]
    matching = [value for value in sample if re.fullmatch(CODE, value)]
    has_digits = any(re.search("[0-9]", value) for value in matching)
    return has_digits and len(matching) >= min(0.9 * len(sample), max(len(sample) - 2, 2))


def codes_nest(codes: Sequence[str]) -> bool:
    codes = list(dict.fromkeys(filter(None, codes)))
    if all(re.fullmatch("[1-9][0-9]{0,8}", code) for code in codes):
        numbers = list(map(int, codes))
        if numbers == sorted(numbers) and 2 * len(numbers) > max(numbers, default=0):
            return False  # Row numbers, with some rows deleted.
    return len(_parents(codes, is_certain=False)) >= max(0.2 * len(codes), 1)


def nest_by_codes(entries: Sequence[Entry], result: Classification) -> None:
    _lift_footnote_marks(entries, result)
    by_code: dict[str, Entry] = {}
    kept = []
    for entry in entries:
        first = by_code.setdefault(entry.code, entry)
        if first is not entry and first.label == entry.label:
            first.add_attributes(entry.attributes)
            continue
        if first is not entry:
            text = _("The code “%(code)s” is also on line %(line)d. Both entries were kept.")
            result.warn(entry.line, text % {"code": entry.code, "line": first.line})
        kept.append(entry)
    parents = _parents(list(by_code), is_certain=True)
    for entry in kept:
        parent = by_code[parents[entry.code]] if entry.code in parents else None
        (parent.children if parent else result.tops).append(entry)


def _parents(codes: list[str], is_certain: bool) -> dict[str, str]:
    by_key: dict[str, str] = {}
    for key, code in zip(_keys(codes), codes, strict=True):
        by_key.setdefault(key, code)
    ranges = _ranges(by_key)
    has_separators = any(not key.isalnum() for key in by_key)
    whole_numbers = (has_separators or not is_certain) and _is_counting(by_key)
    parents = {}
    for key, code in by_key.items():
        parent = None if key in ranges else _longest_prefix(key, by_key, whole_numbers)
        if ranges and (around := _narrowest_range(key, ranges, len(parent or ""))):
            parent = around
        if parent:
            parents[code] = by_key[parent]
    return parents | _sections(codes, parents)


def _keys(codes: list[str]) -> list[str]:
    """Without a final stop, and without the zeros that pad all codes to one width."""
    keys = [code.rstrip(".") or code for code in codes]
    if len(set(map(len, keys))) > 1:
        return keys
    if all(key.isalnum() for key in keys):
        return [key.rstrip("0") or "0" for key in keys]
    return [re.sub(r"([.\-_/]0+)+$", "", key) for key in keys]


def _is_counting(keys: dict[str, str]) -> bool:
    """Whether `1.10` is what comes after `1.9`, and so not a part of `1.1`."""
    follows_on = [
        f"{found[1]}{int(found[2]) - 1}" in keys
        for key in keys
        if key[:-1] in keys and (found := _LAST_NUMBER.fullmatch(key))
    ]
    has_ninth = any(key.endswith("10") and f"{key[:-2]}9" in keys for key in keys)
    return has_ninth and sum(follows_on) >= 0.9 * len(follows_on)


def _longest_prefix(key: str, keys: dict[str, str], whole_numbers: bool) -> str | None:
    for length in range(min(len(key) - 1, 1000), 0, -1):
        if key[:length] in keys and not (whole_numbers and key[length - 1 : length + 1].isdigit()):
            return key[:length]
    return None


def _ranges(keys: dict[str, str]) -> dict[str, tuple[str, str]]:
    """None if the hyphen is there to separate levels."""
    ranges = {}
    for key in keys:
        if "-" in key or "–" in key:
            found = _RANGE.fullmatch(key)
            if not found or len(found[1]) != len(found[2]) or found[1] > found[2]:
                return {}
            ranges[key] = (found[1], found[2])
    separates = all(low in keys and low.isdigit() for low, _high in ranges.values())
    return {} if separates and 2 * len(ranges) >= len(keys) else ranges


def _narrowest_range(key: str, ranges: dict[str, tuple[str, str]], longer_than: int) -> str | None:
    first, last = ranges.get(key, (key, key))
    best, bounds = None, ("", "\uffff")
    for name, (low, high) in ranges.items():
        holds = longer_than < len(low) <= len(first) and low <= first and last[: len(high)] <= high
        is_narrower = bounds[0] <= low and high[: len(bounds[1])] <= bounds[1]
        if holds and is_narrower and (low, high) != ranges.get(key):
            best, bounds = name, (low, high)
    return best


def _sections(codes: list[str], parents: dict[str, str]) -> dict[str, str]:
    """Letters that head the numbered entries after them, as `A` does `01` in ISIC."""
    tops = [code for code in codes if code not in parents]
    letters = {code for code in tops if code.rstrip(".").isalpha()}
    if not tops or tops[0] not in letters or letters.intersection(parents.values()):
        return {}
    sections, section = {}, tops[0]
    for code in tops:
        if code in letters:
            section = code
        else:
            sections[code] = section
    # Letters that are all listed first head nothing.
    return sections if 2 * len(set(sections.values())) > len(letters) else {}


def _lift_footnote_marks(entries: Sequence[Entry], result: Classification) -> None:
    marked = [entry for entry in entries if _FOOTNOTE_MARK.search(entry.label)]
    marks = {entry.label[-1] for entry in marked}
    if len(marks) == 1 and len(marked) >= max(3, len(entries) / 10):
        for entry in marked:
            entry.add_attributes({"mark": entry.label[-1]})
            entry.label = entry.label[:-1]
        text = _("“%(mark)s” ends %(count)d labels, and was moved to the attribute “mark”.")
        result.warn(marked[0].line, text % {"mark": marks.pop(), "count": len(marked)})
