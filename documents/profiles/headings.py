"""Guesses, from samples of one kind of element, where its label and its code are."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import lru_cache
from itertools import islice

from lxml import etree

from documents.profiles.expressions import split_tag
from documents.profiles.guesses import NAMES, PATTERNS
from documents.profiles.labels import text_of

# A heading is among an element's first children, perhaps inside a few wrappers.
_FIRST_CHILDREN = 24
_DEEPEST = 4
_CODE_VALUE = re.compile(r"\S*\d\S*|[IVXLC]+|[A-Z]")


class Strength(IntEnum):
    FIELD = 1  # Only a field that tells the elements apart.
    DESCRIPTION = 2
    NAME = 3
    TITLE = 4


@dataclass
class Field:
    steps: tuple[str, ...]  # XPath steps from the element.
    names: tuple[str, ...]  # Their local names, in lower case.
    values: list[str]

    @property
    def pattern(self) -> str:
        return "{" + "/".join(self.steps) + "}"

    @property
    def holds_codes(self) -> bool:
        return sum(bool(_CODE_VALUE.fullmatch(v)) for v in self.values) > 0.8 * len(self.values)

    @property
    def variety(self) -> float:
        return len(set(self.values)) / len(self.values)

    @property
    def strength(self) -> Strength:
        # `<DescriptorName><String>` is a name.
        is_wrapped = len(self.names) > 1 and self.names[-1] in ("string", "text", "value")
        name = self.names[-2 if is_wrapped else -1]
        if PATTERNS["title"].search(name) and not name.endswith("subtitle"):
            return Strength.TITLE
        if PATTERNS["name"].search(name):
            return Strength.NAME
        return Strength.DESCRIPTION if PATTERNS["description"].search(name) else Strength.FIELD


@dataclass
class Heading:
    label: Field
    code: Field | None


def name_step(tag: str, namespace: str) -> str:
    """The step to an element, in an expression that starts in `namespace`."""
    own, name = split_tag(tag)
    return name if own == namespace else f"*[local-name()='{name}']"


def find_heading(samples: Sequence[etree._Element], nodes: Iterable[str] = ()) -> Heading | None:
    """`nodes` names the families of element that have headings of their own."""
    skipped = {family(samples[0].tag), *nodes}
    common = [f for f in _gather(samples, skipped) if 2 * len(f.values) >= len(samples)]
    if not common:
        return None

    def merit(field: Field) -> tuple[object, ...]:
        is_near = len(field.steps) <= 2 or field.strength == Strength.TITLE
        return (
            not field.holds_codes or field.strength == Strength.TITLE,
            field.variety > 0.2,
            field.strength if is_near else Strength.FIELD,
            -len(field.steps),
            field.names[-1] in ("title", "name"),
            not field.steps[-1].startswith("@"),
        )

    label = max(common, key=merit)
    codes = [
        field
        for field in common
        if field is not label and len(field.steps) == 1 and field.holds_codes
        if field.variety > 0.9
        and (PATTERNS["code"].search(field.names[0]) or field.strength == Strength.NAME)
        # An `id` attribute is for machines.
        if field.steps[0] not in ("@id", "@key")
    ]
    return Heading(label, codes[0] if codes else None)


def _gather(samples: Sequence[etree._Element], skipped: set[str]) -> list[Field]:
    values: dict[tuple[tuple[str, ...], tuple[str, ...]], list[str]] = defaultdict(list)
    for sample in samples:
        namespace = split_tag(sample.tag)[0]
        first: dict[tuple[str, ...], str] = {}
        for tags, text in _fields(sample, skipped):
            first.setdefault(tags, text)
        for tags, text in first.items():
            steps = tuple(
                t if t[0] == "@" or t[-1] == "]" else name_step(t, namespace) for t in tags
            )
            names = tuple(split_tag(tag)[1].lstrip("@").lower() for tag in tags)
            values[steps, names].append(text)
    return [Field(steps, names, texts) for (steps, names), texts in values.items()]


def _fields(
    element: etree._Element, skipped: set[str], path: tuple[str, ...] = ()
) -> Iterator[tuple[tuple[str, ...], str]]:
    if not path:
        if text := (element.text or "").strip():
            yield ("text()[1]",), text
        for name, value in element.items():
            if "}" not in name and value.strip():
                yield (f"@{name}",), value.strip()
    children = list(islice(element.iterchildren(etree.Element), _FIRST_CHILDREN))
    tags = Counter(child.tag for child in children)
    for child in children:
        name = split_tag(child.tag)[1].lower()
        if family(child.tag) in skipped:
            continue
        is_styled_title = PATTERNS["title"].search(name) and not _has_fields(child)
        if has_text(child) or is_styled_title:
            if text := " ".join(text_of(child).split()):
                yield (*path, child.tag), text
        # What a repeated child holds describes that child.
        elif (
            len(path) + 1 < _DEEPEST and tags[child.tag] == 1 and name not in NAMES["text_holders"]
        ):
            yield from _fields(child, skipped, (*path, child.tag))


def has_text(element: etree._Element) -> bool:
    """Whether it has text of its own, before or among its first children."""
    if not len(element):
        return bool((element.text or "").strip())
    texts = [element.text, *(child.tail for child in islice(element, _FIRST_CHILDREN))]
    return any(text and not text.isspace() for text in texts)


def _has_fields(element: etree._Element) -> bool:
    names = (split_tag(child.tag)[1].lower() for child in element.iterchildren(etree.Element))
    return any(PATTERNS["title"].search(name) or name in NAMES["text_holders"] for name in names)


@lru_cache(maxsize=4096)
def family(tag: str) -> str:
    """`level1` and `level2` are one kind of element."""
    return re.sub(r"(?<=[^\W\d]{3})[_-]?\d{1,2}$", "#", tag)
