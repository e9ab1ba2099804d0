"""The grammar of XPath 1.0, with `Text(...)`.

The lexer offers only the terminals that the parser can take next, which is how `div div div` and
`* * *` come out as the standard wants.
"""

import re
from functools import cache, lru_cache

from django.utils.translation import gettext as _
from lark import Lark, Token, Tree, UnexpectedInput, UnexpectedToken

from core import limits
from core.errors import InputError, LimitError

DEEPEST = 100

_FIRST = (
    "A-Z_a-z\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u02ff\u0370-\u037d\u037f-\u1fff\u200c\u200d"
    "\u2070-\u218f\u2c00-\u2fef\u3001-\ud7ff\uf900-\ufdcf\ufdf0-\ufffd\U00010000-\U000effff"
)
NAME = f"[{_FIRST}][-.0-9\u00b7\u0300-\u036f\u203f\u2040{_FIRST}]*"
NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")

_GRAMMAR = rf"""
?start: either
?either: both (OR both)*
?both: equality (AND equality)*
?equality: relation | equality EQUALS relation -> operation
?relation: sum | relation ORDERS sum -> operation
?sum: product | sum (PLUS | MINUS) product -> operation
?product: unary | product TIMES unary -> operation
?unary: union | MINUS unary -> negative
?union: path (BAR path)*
?path: filter
    | filter (SLASHES step)+ -> continued
    | step (SLASHES step)* -> relative
    | (SLASHES step)+ -> absolute
    | SLASHES -> absolute
?filter: primary predicate*
?primary: "(" either ")" -> bracketed
    | STRING -> string
    | NUMBER -> number
    | VARIABLE -> variable
    | FUNCTION "(" (either ("," either)*)? ")" -> call
    | TEXT "(" any_words ")" -> text
step: [AXIS] (NAME | kind) predicate* | DOTS
kind: KIND "(" STRING? ")"
?predicate: "[" either "]"

?any_words: all_words (_WORD_OR all_words)*
?all_words: word (_WORD_AND word)*
?word: STRING -> words | _WORD_NOT word -> no_words | "(" any_words ")"

TEXT.4: /Text(?=\s*\()/
KIND.4: /(node|text|comment|processing-instruction)(?=\s*\()/
AXIS.4: /@|[-a-z]+\s*::/
FUNCTION.3: /{NAME}(:{NAME})?(?=\s*\()/
NAME.2: /\*|{NAME}(:(\*|{NAME}))?/
NUMBER.2: /([0-9]+\.?[0-9]*|\.[0-9]+)/
VARIABLE: /\${NAME}/
STRING: /"[^"]*"|'[^']*'|“[^”"]*”|‘[^’']*’/
DOTS: /\.\.?/
SLASHES: /\/\/?/
OR: /or\b/
AND: /and\b/
EQUALS: /!?=/
ORDERS: /[<>]=?/
PLUS: "+"
MINUS: "-"
TIMES: /\*|div\b|mod\b/
BAR: "|"
_WORD_OR: /\|\|?|(?i:or)\b/
_WORD_AND: /&&?|(?i:and)\b/
_WORD_NOT: /[!~]|(?i:not)\b/
%ignore /\s+/
"""


@cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, parser="lalr", propagate_positions=True)


@lru_cache(maxsize=256)
def read_syntax(text: str) -> Tree:
    if len(text) > limits.QUERY_LENGTH:
        raise LimitError(_("A query has at most %d characters.") % limits.QUERY_LENGTH)
    if found := NOT_XML.search(text):
        raise InputError(_("XML cannot hold this character."), column=found.start() + 1)
    try:
        tree = _parser().parse(text)
    except UnexpectedInput as error:
        raise _explained(error, text) from None
    level = [tree]
    for _depth in range(DEEPEST):
        level = [child for above in level for child in above.children if isinstance(child, Tree)]
        if not level:
            return tree
    raise LimitError(_("A query nests at most %d deep.") % DEEPEST)


def fault(cause: str, place: Tree | Token) -> InputError:
    start = place.meta.start_pos if isinstance(place, Tree) else place.start_pos
    return InputError(cause, column=(start or 0) + 1)


def _explained(error: UnexpectedInput, text: str) -> InputError:
    at = error.pos_in_stream or 0
    found = str(error.token) if isinstance(error, UnexpectedToken) else text[at]
    if not found:
        at, cause = len(text), _("The expression ends too soon.")
    elif found in "'\"‘“":
        cause = _("This quotation mark is never closed.")
    else:
        cause = _("“%s” is not expected here.") % found
    return InputError(cause, column=at + 1)
