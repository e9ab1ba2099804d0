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
MOST_EDITS = 2


@dataclass(frozen=True)
class Words:
    """A word or a phrase. `l'eau` is one of these, and matches as a phrase."""

    text: str  # With its wildcards.
    is_quoted: bool = False
    is_exact: bool = False
    edits: int = 0  # By how many letters a near spelling may differ.


@dataclass(frozen=True)
class Near:
    """All of the children in any order, with at most `gap` other words among them."""

    children: tuple["Query", ...]
    gap: int


@dataclass(frozen=True)
class Attribute:
    name: str
    value: str | None


@dataclass(frozen=True)
class Within:
    tag: str
    child: "Query"
    typed: str = ""  # The tag with its prefix and colon, since it may be part of an identifier.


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


Query = Words | Near | Attribute | Within | Not | Sequence | Either

_NAME = r"[^\W\d][\w.\-]*"
_QUOTED = '["“”]([^"“”]*)["“”]?'
# A web address or a DOI, which may hold brackets.
_ADDRESS = r"""(?i:[a-z]+://|www\.|(?:doi:\s?)?10\.\d{4,9}/)(?:[^\s()"“”]|\([^\s()"“”]*\))+"""
_TOKEN = re.compile(
    rf"""
      (?P<open>\() | (?P<close>\))
    | (?P<or>(?:OR|\|\|?)(?=[\s("“]|$)) | (?P<and>(?:AND|&)(?=[\s("“]|$))
    | (?P<near>NEAR/(?P<gap>[0-9]{{1,6}})(?=[\s("“]|$))
    | (?P<address>=?{_ADDRESS})
    | (?P<not>(?<![\w)"”])-(?=[^\s-]) | (?<!\S)[–−](?=[^\W\d]|["“(]) | NOT(?=\s+\S|\())
    | (?P<attribute>@(?:{_NAME}:)?(?P<name>{_NAME})(?:=(?P<value>{_QUOTED}|'[^']*'|[^\s()]*))?)
    | (?:{_NAME}:)?(?P<tag>{_NAME}):(?=[\w"“(@=]|[*?]+\w)
    | (?P<phrase>=?(?P<quoted>{_QUOTED})(?:(?P<star>\*)|~(?P<slop>[0-9]{{1,6}}))?)
    | (?P<word>[^\s()"“”]+)
    """,
    re.VERBOSE,
)
_NEAR_SPELLING = re.compile(r"([^\W_]+)~([0-9]?)[?.,;:!]*")
_PLAIN_SIGNS = str.maketrans("„‟«»＂＊", '"""""*')
# Records hold an identifier without the label that a citation gives it.
_LABEL = re.compile(
    r"^(?:ISBN(?:-1[03])?|ISSN|PMC?ID|ORCID):?\s+(?=(?:PMC)?\d[\dX-]{5})", re.IGNORECASE
)
_JOINERS = ("close", "or", "and", "near")


def parse_query(text: str) -> Query:
    if len(text) > limits.QUERY_LENGTH:
        raise LimitError(_("A query has at most %d characters.") % limits.QUERY_LENGTH)
    text = re.sub(r"[\x00-\x1f\ud800-\udfff]", " ", text)
    if not text.isascii():
        text = unicodedata.normalize("NFC", text).translate(_PLAIN_SIGNS)
    query = _Parser(_LABEL.sub("", text)).sequence(0)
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
            if kind in _JOINERS:
                self._tokens.pop()
                if kind == "close" and depth:
                    break
                continues = kind == "or" and bool(parts)
            elif (operand := self._near(depth)) is not None:
                if continues:
                    parts[-1].append(operand)
                else:
                    parts.append([operand])
                continues = False
        children = tuple(part[0] if len(part) == 1 else Either(tuple(part)) for part in parts)
        return Sequence(children) if children else None

    def _near(self, depth: int) -> Query | None:
        """`NEAR` binds tighter than `OR`, and from the left."""
        left = self._operand(depth)
        while self._next_kind() == "near":
            gap, depth = int(self._tokens.pop()["gap"]), depth + 1
            right = self._operand(depth)
            left = Near((left, right), gap) if left and right else left or right
        return left

    def _operand(self, depth: int) -> Query | None:
        if depth > DEEPEST:
            raise LimitError(_("A query nests at most %d deep.") % DEEPEST)
        if self._next_kind() in (None, *_JOINERS):
            return None
        token = self._tokens.pop()
        match token.lastgroup:
            case "open":
                return self.sequence(depth + 1)
            case "not":
                child = self._near(depth + 1)
                return child and Not(child)
            case "tag":
                child = self._operand(depth + 1)
                return child and Within(token["tag"], child, token[0])
            case "attribute":
                return Attribute(token["name"], _unquoted(token["value"]))
        return _words(token)


def _words(token: re.Match[str]) -> Query | None:
    is_exact, is_quoted = token[0].startswith("="), token.lastgroup == "phrase"
    text = token["quoted"].strip('"“”') if is_quoted else token[0].removeprefix("=")
    if not split_words(text):
        return None
    if token["slop"]:
        words = [Words(word, is_exact=is_exact) for word in text.split() if split_words(word)]
        return Near(tuple(words), int(token["slop"])) if len(words) > 1 else words[0]
    if not is_quoted and (found := _NEAR_SPELLING.fullmatch(text)):
        edits = int(found[2]) if found[2] else usual_edits(found[1])
        return Words(found[1], edits=min(edits, MOST_EDITS, len(found[1]) // 2))
    return Words(text + (token["star"] or ""), is_quoted, is_exact)


def sought_text(query: Query) -> str:
    """Its words in order, without operators and what is excluded."""
    match query:
        case Words():
            return query.text.replace("*", "")
        case Within():
            return sought_text(query.child)
        case Near() | Sequence() | Either():
            return " ".join(filter(None, map(sought_text, query.children)))
    return ""


def usual_edits(word: str) -> int:
    """By how many letters a word of this length is likely to be misspelt."""
    return 1 if len(word) < 6 else MOST_EDITS


def _unquoted(value: str | None) -> str | None:
    if value and value[0] == value[-1] == "'" and len(value) > 1:
        return value[1:-1]
    return value and value.strip('"“”')
