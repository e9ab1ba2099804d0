"""Compiles a query into a Boolean formula over *groups*: one typed word, and all that may stand
for it. A synonym of several words joins the group of each, so there is no cross product."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from django.utils.translation import gettext as _

from core.analysis.stop_words import STOP_WORDS
from core.analysis.words import fold, is_acronym
from core.errors import InputError
from search.index.keys import attribute_key
from search.query import patterns, syntax
from search.query.patterns import Pattern

# Of a Korean word that was found without the particle that it was typed with.
BARE_NOUN_WEIGHT = 0.9


class Alternative(NamedTuple):
    pattern: Pattern
    weight: float = 1.0
    thesaurus: int | None = None  # It counts only in collections that use this thesaurus.


@dataclass(eq=False)
class Group:
    label: str
    typed: tuple[Alternative, ...]
    tags: tuple[str, ...] = ()  # It must lie within an element of each name.
    added: tuple[Alternative, ...] = ()  # By the thesaurus.
    is_text: bool = False  # Whether `label` is words that the thesaurus may know.


@dataclass
class AllOf:
    children: list["Formula"]


@dataclass
class AnyOf:
    children: list["Formula"]


@dataclass
class NoneOf:
    child: "Formula"


Formula = Group | AllOf | AnyOf | NoneOf


@dataclass
class Plan:
    formula: Formula
    # Words that were typed side by side, in which a term of several words may be spotted.
    runs: list[list[Group]] = field(default_factory=list)

    def __post_init__(self) -> None:
        signed = list(_groups(self.formula, False))
        self.groups = [group for group, _is_negated in signed]
        self.wanted = [group for group, is_negated in signed if not is_negated]
        # Holds for every element, and so document, that has a hit in it.
        self.without_exclusions = _relaxed(self.formula, False) or self.formula


def make_plan(query: syntax.Query, match_all: bool) -> Plan:
    compiler = _Compiler(match_all)
    formula = compiler.compile(query, ())
    if _relaxed(formula, False) is None:
        raise InputError(_("A minus only narrows a search. Add a word that must be there."))
    return Plan(formula, compiler.runs)


def is_stop_word(text: str) -> bool:
    return fold(text).strip("?.,;:!") in STOP_WORDS and not is_acronym(text)


class _Compiler:
    def __init__(self, match_all: bool) -> None:
        self._match_all = match_all
        self.runs: list[list[Group]] = []

    def compile(self, query: syntax.Query, tags: tuple[str, ...]) -> Formula:
        match query:
            case syntax.Words():
                group = _word_group(query, tags)
                self.runs += [[group]] if group.is_text else []
                return group
            case syntax.Attribute(name, value):
                pattern = patterns.ElementKey(attribute_key(name, value))
                label = f"@{name}" if value is None else f"@{name}={value}"
                return Group(label, (Alternative(pattern),), tags)
            case syntax.Within(tag, child):
                return self.compile(child, (*tags, tag))
            case syntax.Not(child):
                return NoneOf(self.compile(child, tags))
            case syntax.Either(children):
                return AnyOf([self.compile(child, tags) for child in children])
        return self._sequence(query, tags)

    def _sequence(self, query: syntax.Sequence, tags: tuple[str, ...]) -> Formula:
        parts: list[Formula] = []
        stop_words = []
        run: list[Group] = []
        for child in query.children:
            if isinstance(child, syntax.Words) and not (child.is_quoted or child.is_prefix):
                self.runs += [] if run else [run]
                run.append(group := _word_group(child, tags))
                parts.append(group)
                stop_words += [group] if is_stop_word(child.text) else []
            else:
                run = []
                parts.append(self.compile(child, tags))
        if self._match_all:
            return AllOf(parts)
        excluded = [part for part in parts if isinstance(part, NoneOf)]
        wanted: list[Formula] = [part for part in parts if not isinstance(part, NoneOf)]
        telling = [part for part in wanted if part not in stop_words]
        return AllOf([AnyOf(telling or wanted), *excluded] if wanted else list(excluded))


def _word_group(words: syntax.Words, tags: tuple[str, ...]) -> Group:
    typed = [Alternative(patterns.phrase(words.text, words.is_prefix))]
    noun = patterns.without_particle(words.text.rstrip("?.,;:!"))
    if noun and not (words.is_quoted or words.is_prefix):
        typed.append(Alternative(patterns.bare_noun(noun), BARE_NOUN_WEIGHT))
    label = words.text + "*" * words.is_prefix
    return Group(label, tuple(typed), tags, is_text=not words.is_prefix)


def _groups(formula: Formula, is_negated: bool) -> Iterator[tuple[Group, bool]]:
    if isinstance(formula, Group):
        yield formula, is_negated
    elif isinstance(formula, NoneOf):
        yield from _groups(formula.child, not is_negated)
    else:
        for child in formula.children:
            yield from _groups(child, is_negated)


def _relaxed(formula: Formula, is_negated: bool) -> Formula | None:
    """The formula with every exclusion taken as met; None if then it holds for anything."""
    if isinstance(formula, Group):
        return None if is_negated else formula
    if isinstance(formula, NoneOf):
        return _relaxed(formula.child, not is_negated)
    children = [_relaxed(child, is_negated) for child in formula.children]
    needed = [child for child in children if child is not None]
    if isinstance(formula, AllOf) != is_negated:
        return AllOf(needed) if needed else None
    return AnyOf(needed) if len(needed) == len(children) else None
