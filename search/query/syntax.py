"""The query language, as a tree that knows no storage.

The parser forgives what people type: an open quote or bracket closes at the end, and stray
punctuation is ignored. A grammar library would refuse these, so this is written by hand.
"""

import re
import unicodedata
from dataclasses import dataclass

from django.utils.translation import gettext as _

from core import limits
from core.analysis.words import split_words
from core.errors import InputError, LimitError

DEEPEST = 30


@dataclass(frozen=True)
class Words:
    """A word or a phrase. `l'eau` is one of these, and matches as a phrase."""

    text: str
    is_quoted: bool = False
    is_prefix: bool = False


@dataclass(frozen=True)
class Attribute:
    name: str
    value: str | None


@dataclass(frozen=True)
class Within:
    tag: str
    child: "Query"


@dataclass(frozen=True)
class Not:
    child: "Query"


@dataclass(frozen=True)
class Sequence:
    """Parts typed one after another. `match` says whether all or any must hold."""

    children: tuple["Query", ...]


@dataclass(frozen=True)
class Either:
    children: tuple["Query", ...]


Query = Words | Attribute | Within | Not | Sequence | Either

_NAME = r"[^\W\d][\w.\-]*"
_QUOTED = '["“”]([^"“”]*)["“”]?'
_TOKEN = re.compile(
    rf"""
      (?P<open>\() | (?P<close>\))
    | (?P<or>(?:OR|\|)(?=[\s("“]|$)) | (?P<and>(?:AND|&)(?=[\s("“]|$))
    | (?P<not>(?<![\w)"”])-(?=[^\s-]) | NOT(?=\s+\S|\())
    | (?P<attribute>@(?:{_NAME}:)?(?P<name>{_NAME})(?:=(?P<value>{_QUOTED}|'[^']*'|[^\s()]*))?)
    | (?:{_NAME}:)?(?P<tag>{_NAME}):(?=[\w"“(@])
    | (?P<phrase>{_QUOTED}\*?)
    | (?P<word>[^\s()"“”]+)
    """,
    re.VERBOSE,
)


def parse_query(text: str) -> Query:
    if len(text) > limits.QUERY_LENGTH:
        raise LimitError(_("A query has at most %d characters.") % limits.QUERY_LENGTH)
    text = re.sub(r"[\x00-\x1f\ud800-\udfff]", " ", text)
    query = _Parser(unicodedata.normalize("NFC", text)).sequence(0)
    if query is None:
        raise InputError(_("Type at least one word to search for."))
    return query


class _Parser:
    def __init__(self, text: str) -> None:
        self._tokens = list(_TOKEN.finditer(text))[::-1]

    def _next_kind(self) -> str | None:
        return self._tokens[-1].lastgroup if self._tokens else None

    def sequence(self, depth: int) -> Query | None:
        """`OR` binds tighter than juxtaposition: `a b OR c` is a, with b or c."""
        parts: list[list[Query]] = []
        continues = False
        while kind := self._next_kind():
            if kind in ("close", "or", "and"):
                self._tokens.pop()
                if kind == "close" and depth:
                    break
                continues = kind == "or" and bool(parts)
            elif (operand := self._operand(depth)) is not None:
                if continues:
                    parts[-1].append(operand)
                else:
                    parts.append([operand])
                continues = False
        children = tuple(part[0] if len(part) == 1 else Either(tuple(part)) for part in parts)
        return Sequence(children) if children else None

    def _operand(self, depth: int) -> Query | None:
        if depth > DEEPEST:
            raise LimitError(_("A query nests at most %d deep.") % DEEPEST)
        if self._next_kind() in (None, "close", "or", "and"):
            return None
        token = self._tokens.pop()
        match token.lastgroup:
            case "open":
                return self.sequence(depth + 1)
            case "not" | "tag":
                child = self._operand(depth + 1)
                return child and (Within(token["tag"], child) if token["tag"] else Not(child))
            case "attribute":
                return Attribute(token["name"], _unquoted(token["value"]))
        text = token[0].rstrip("*").strip('"“”')
        if not split_words(text):
            return None
        return Words(text, token.lastgroup == "phrase", token[0].endswith("*"))


def _unquoted(value: str | None) -> str | None:
    if value and value[0] == value[-1] == "'" and len(value) > 1:
        return value[1:-1]
    return value and value.strip('"“”')
