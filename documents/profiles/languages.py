"""The language of a document or an outline node: that of all its text which states none."""

import re
from enum import StrEnum
from typing import Any, NamedTuple

import numpy as np
from django.utils.translation import gettext as _
from lxml import etree

from core.analysis.codes import language_code, language_number, numbered_language
from core.analysis.detection import guess_language
from core.arrays import EMPTY, Ints
from core.errors import InputError
from documents.profiles.expressions import compile_xpath, split_tag
from documents.profiles.labels import Wording
from documents.profiles.profile import Profile
from documents.storage.flags import NODE, RESTRICTED
from documents.storage.markup import Markup, unescape

# A guess reads the start of the longest texts, since those are prose.
SAMPLE_TEXTS = 12
SAMPLE_LENGTH = 2_400


class Basis(StrEnum):
    """In the order in which they are tried."""

    STORED = "stored"  # Settled when the document was imported.
    TEXT = "text"
    PROFILE = "profile"
    OPTION = "option"
    GUESS = "guess"


class Language(NamedTuple):
    code: str = ""  # Empty if it is not known.
    basis: Basis = Basis.GUESS

    @property
    def facts(self) -> dict[str, Any]:
        """For the report of an import."""
        return {"language": self.code, "language_basis": self.basis.value if self.code else ""}


def check_language(tag: str) -> None:
    if not (re.fullmatch(r"[\w-]+", tag) and language_code(tag)):
        raise InputError(_("“%s” is not the code of a language, such as de or ger.") % tag[:40])


def document_language(
    given: Language,
    profile: Profile,
    root: etree._Element,
    markup: Markup,
    stated: Ints,
    flags: Ints,
) -> Language:
    """`stated` and `flags` are those of the markup's elements."""
    if given.basis is Basis.STORED:
        return given
    if stated[0] > 0:
        return Language(numbered_language(stated.item(0)), Basis.TEXT)
    if code := _node_language(profile, root):
        return Language(code, Basis.PROFILE)
    for pattern in profile.language or ():
        if code := language_code(Wording([pattern], split_tag(root.tag)[0]).fill(root, ())):
            return Language(code, Basis.PROFILE)
    if given.code:
        return given
    return Language(guess_language(_sample(markup, (stated <= 0) & (flags & RESTRICTED == 0))))


def with_node_languages(
    profile: Profile,
    root: etree._Element,
    markup: Markup,
    stated: Ints,
    flags: Ints,
    settled: Ints = EMPTY,
) -> Ints:
    """Fills the gaps in `stated`. `settled` has the numbers of the first elements, if stored."""
    elements, numbers = list(root.iter(etree.Element)), stated.copy()
    for node in (np.flatnonzero(flags[1:] & NODE) + 1).tolist():
        if node < len(settled):
            numbers[node : markup.end[node]] = settled[node]
        elif code := _node_language(profile, elements[node]):
            numbers[node : markup.end[node]] = language_number(code)
    return np.where(stated > 0, stated, numbers)


def _node_language(profile: Profile, node: etree._Element) -> str:
    """By XPaths and not patterns, since a code may be only part of a text, as in MARC."""
    namespace = split_tag(node.tag)[0]
    for expression in filter(None, profile.node_language or ()):
        if code := language_code(compile_xpath(f"string({expression})", namespace)(node)):
            return code
    return ""


def _sample(markup: Markup, is_open: Ints) -> str:
    lengths = markup.text_length * is_open[markup.text_owner]
    texts: list[str] = []
    room = SAMPLE_LENGTH
    # Indentation can be longer than any text, so more are looked at than are needed.
    some = min(len(lengths), 40 * SAMPLE_TEXTS)
    longest = np.argpartition(-lengths, some - 1)[:some]
    most = max(SAMPLE_LENGTH // SAMPLE_TEXTS, SAMPLE_LENGTH // len(lengths))
    for at in longest[np.lexsort((longest, -lengths[longest]))].tolist():
        if room <= 0 or not lengths.item(at):
            break
        texts.append(markup.texts[at].strip()[:most])
        room -= len(texts[-1])
    return unescape(" ".join(texts))
