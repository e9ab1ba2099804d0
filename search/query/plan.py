"""Compiles a query into a Boolean formula over *groups*: one typed word, and all that may stand
for it. A synonym of several words joins the group of each, so there is no cross product."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from django.utils.translation import gettext as _

from core import limits
from core.errors import InputError, LimitError
from search.index.keys import attribute_key
from search.query import patterns, questions, readings, syntax
from search.query.patterns import Alternative, Phrase


@dataclass(eq=False)
class Group:
    label: str
    typed: tuple[Alternative, ...]
    tags: tuple[str, ...] = ()  # It must lie within an element of each name.
    added: tuple[Alternative, ...] = ()  # By the thesaurus.
    is_text: bool = False  # Whether `label` is words that the thesaurus may know.
    # What `GO:0008150` means if no element has the name before the colon.
    untagged: "Group | None" = None
    near: "Proximity | None" = None  # In place of alternatives.


class Proximity(NamedTuple):
    operands: tuple[tuple[Group, ...], ...]  # Any group of each will do.
    gap: int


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
        # If the formula only asks for any group of each of some lists: those lists.
        self.clauses = _clauses(self.formula)


def make_plan(
    query: syntax.Query,
    match_all: bool,
    languages: frozenset[str] = frozenset([""]),
    needs_stop_words: bool = True,
) -> Plan:
    """`languages` are those of the texts to be searched, and tell which words are stop words."""
    compiler = _Compiler(match_all, languages, needs_stop_words)
    formula = compiler.compile(query, ())
    if _relaxed(formula, False) is None:
        raise InputError(_("A minus only narrows a search. Add a word that must be there."))
    return Plan(formula, compiler.runs)


class _Compiler:
    def __init__(self, match_all: bool, languages: frozenset[str], needs_stop_words: bool) -> None:
        self._match_all, self._languages = match_all, languages
        self._needs_stop_words = needs_stop_words
        self.runs: list[list[Group]] = []
        self._wildcard_count = self._near_count = 0

    def compile(self, query: syntax.Query, tags: tuple[str, ...]) -> Formula:
        match query:
            case syntax.Words():
                group = self._word_group(query, tags)
                self.runs += [[group]] if group.is_text else []
                return group
            case syntax.Near():
                return self._near(query, tags)
            case syntax.Attribute(name, value):
                pattern = patterns.ElementKey(attribute_key(name, value))
                label = f"@{name}" if value is None else f"@{name}={value}"
                return Group(label, (Alternative(pattern),), tags)
            case syntax.Within(tag, child, typed):
                inner = self.compile(child, (*tags, tag))
                if isinstance(child, syntax.Words) and isinstance(inner, Group) and typed:
                    found = readings.of_identifier(typed, child)
                    inner.untagged = Group(typed + child.text, found, tags) if found else None
                return inner
            case syntax.Not(child):
                return NoneOf(self.compile(child, tags))
            case syntax.Either(children):
                return AnyOf([self.compile(child, tags) for child in children])
        return self._sequence(query, tags)

    def _sequence(self, query: syntax.Sequence, tags: tuple[str, ...]) -> Formula:
        parts: list[Formula] = []
        plain: list[Group] = []
        run: list[Group] = []
        for child in query.children:
            if isinstance(child, syntax.Words) and not child.is_quoted and readings.is_text(child):
                self.runs += [] if run else [run]
                run.append(group := self._word_group(child, tags))
                parts.append(group)
                plain.append(group)
            else:
                run = []
                parts.append(self.compile(child, tags))
        if self._match_all and self._needs_stop_words:
            return AllOf(parts)
        excluded = [part for part in parts if isinstance(part, NoneOf)]
        wanted: list[Formula] = [part for part in parts if not isinstance(part, NoneOf)]
        telling = self._telling(wanted, plain)
        if self._match_all:
            return AllOf([*(telling or wanted), *excluded])
        return AllOf([AnyOf(telling or wanted), *excluded] if wanted else list(excluded))

    def _telling(self, wanted: list[Formula], plain: list[Group]) -> list[Formula]:
        """What a question is searched by: no stop word; for any word, unspaced text in pieces."""
        labels = [group.label for group in plain]
        stop_words = questions.stop_words(labels, self._languages)
        pieces = dict(zip(plain, questions.pieces(labels), strict=True))
        telling: list[Formula] = []
        for part in wanted:
            if not isinstance(part, Group) or part not in pieces:
                telling.append(part)
            elif part.label not in stop_words:
                telling.append(part)
                if not self._match_all:
                    telling += [Group(text, (found,), part.tags) for text, found in pieces[part]]
        return telling

    def _word_group(self, words: syntax.Words, tags: tuple[str, ...]) -> Group:
        typed = readings.of_words(words)
        phrases = (one.pattern for one in typed if isinstance(one.pattern, Phrase))
        self._wildcard_count += max(len(phrase.wildcards) for phrase in phrases)
        if self._wildcard_count > limits.WILDCARDS:
            cause = _("A query has at most %d words with wildcards or near spellings.")
            raise LimitError(cause % limits.WILDCARDS)
        label = "=" * words.is_exact + words.text + "~" * bool(words.edits)
        return Group(label, typed, tags, is_text=readings.is_text(words))

    def _near(self, query: syntax.Near, tags: tuple[str, ...]) -> Group:
        self._near_count += len(query.children)
        if self._near_count > limits.NEAR_WORDS:
            cause = _("A query has at most %d words that must be near one another.")
            raise LimitError(cause % limits.NEAR_WORDS)
        # `(a b) NEAR/3 c` must mean the same whatever `match` is.
        before = self._match_all, self._needs_stop_words
        self._match_all = self._needs_stop_words = True
        operands = tuple(tuple(_choices(self.compile(child, tags))) for child in query.children)
        self._match_all, self._needs_stop_words = before
        labels = (" OR ".join(group.label for group in some) for some in operands)
        label = f" NEAR/{query.gap} ".join(labels)
        return Group(label, (), near=Proximity(operands, query.gap))


def _choices(formula: Formula) -> Iterator[Group]:
    if isinstance(formula, Group) and not formula.label.startswith("@"):
        yield formula
    elif isinstance(formula, AnyOf) or (isinstance(formula, AllOf) and len(formula.children) == 1):
        for child in formula.children:
            yield from _choices(child)
    else:
        raise InputError(_("NEAR stands between words, phrases, or brackets of them joined by OR."))


def _groups(formula: Formula, is_negated: bool) -> Iterator[tuple[Group, bool]]:
    if isinstance(formula, Group):
        yield formula, is_negated
    elif isinstance(formula, NoneOf):
        yield from _groups(formula.child, not is_negated)
    else:
        for child in formula.children:
            yield from _groups(child, is_negated)


def _clauses(formula: Formula) -> list[list[Group]] | None:
    if isinstance(formula, Group):
        return [[formula]]
    if isinstance(formula, NoneOf):
        return None
    inner = [some for child in formula.children if (some := _clauses(child))]
    if len(inner) < len(formula.children):
        return None
    if isinstance(formula, AllOf):
        return [clause for some in inner for clause in some]
    is_flat = all(len(some) == 1 for some in inner)
    return [[group for [clause] in inner for group in clause]] if is_flat else None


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
