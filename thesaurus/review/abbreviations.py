"""Finds abbreviations that a text defines as `long form (ABBR)`, after Schwartz and Hearst."""

import re
from collections.abc import Iterator

_SHORT_FORM = re.compile(r"\s\(([^\W_][\w&/-]{1,9})\)")
# A long form does not reach back past these.
_BREAK = re.compile(r"[.,;:!?](?:\s|$)|[()\[\]\n\"“”]")
_REACH = 150


def find_abbreviations(text: str) -> Iterator[tuple[str, str]]:
    """Each long form and its abbreviation."""
    for found in _SHORT_FORM.finditer(text):
        short = found.group(1)
        # Else it is a word or a unit, or names the panels of a figure.
        if sum(character.isupper() for character in short) < 2 or re.fullmatch(r"\w-\w", short):
            continue
        clause = _BREAK.split(text[max(found.start() - _REACH, 0) : found.start()])[-1]
        words = clause.split()[-min(len(short) + 5, len(short) * 2) :]
        long = _long_form(" ".join(words), short)
        if len(long) > len(short) + 2 and short.lower() not in re.findall(r"\w+", long.lower()):
            yield long, short


def _long_form(before: str, short: str) -> str:
    """The last words of `before`, if `short` is their initials. Else its shortest ending that
    holds the letters of `short` in order, the first of them at the start of a word."""
    letters = [character.lower() for character in short if character.isalnum()]
    last_words = before.split()[-len(letters) :]
    if [word[0].lower() for word in last_words] == letters:
        return " ".join(last_words)
    at = len(before)
    for index in reversed(range(len(letters))):
        at -= 1
        while at >= 0 and (
            before[at].lower() != letters[index]
            or (index == 0 and at > 0 and before[at - 1].isalnum())
        ):
            at -= 1
        if at < 0:
            return ""
    return before[before.rfind(" ", 0, at) + 1 :]
