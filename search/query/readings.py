"""All that a typed word may mean: its wildcards, near spellings, and other ways to write it."""

import re
from collections.abc import Iterator
from itertools import combinations, islice, product
from urllib.parse import unquote

from django.utils.translation import gettext as _

from core.analysis.languages.english import DOTTED, HYPHENATED_START, rehyphenated
from core.analysis.words import SYLLABIC, WORD_CHARACTER, fold
from core.errors import LimitError
from search.index.keys import LONGEST_WORD, attribute_key
from search.index.wildcards import Wildcard
from search.query import patterns
from search.query.patterns import Alternative, ElementKey, Match, Phrase, Slot
from search.query.syntax import Words

# Of a Korean word without the particle that it was typed with, or of `IL-6` for `IL6`.
VARIANT_WEIGHT = 0.9
NEAR_SPELLING_WEIGHT = 0.6
MOST_VARIANTS = 8
# In a word that starts with a wildcard and has a `*`.
FEWEST_LETTERS = 2

_PUNCTUATION = "?.,;:!"
_LETTER = f"(?:(?![{SYLLABIC}]){WORD_CHARACTER})"
# A `?` that ends a word is punctuation.
_WILD_WORD = re.compile(f"((?:{_LETTER}|[*?])*(?:{_LETTER}|\\*))")
_STAR_AFTER_PUNCTUATION = re.compile(r"(?<=\w)[^\w\s*?]+\*+$")
_URL = re.compile(r"(?:[a-z]+://|(?=www\.))(?:www\.)?(\S+)", re.IGNORECASE)
_PASTED = re.compile(r"://|/\S*\?")  # In an address, `?` is no wildcard.
_DOI = re.compile(r"(?:doi:\s?|\S*doi\.org/)?(10\.\d{4,9}/\S+)", re.IGNORECASE)
_SCHEMES = frozenset(["arxiv", "doi", "hdl", "isbn", "issn", "orcid", "pmcid", "pmid"])
_LINK_ATTRIBUTES = ("href", "target", "url")

_HYPHEN = "[-\u2010\u2011\u2013]"
_ALPHABETIC = f"[^\\W\\d_{SYLLABIC}]"
_GREEK_SEAM = "(?<=[A-Za-z])(?=[α-ω])|(?<=[α-ω])(?=[a-z]{3})"  # TNFα, βcatenin.
# Where a hyphen may be left out, and where one may be put in.
_SEAM = re.compile(
    f"(?<={_ALPHABETIC})(?:{_HYPHEN}(?={_ALPHABETIC})|{_HYPHEN}?(?=\\d))"
    f"|(?<=\\d){_HYPHEN}?(?={_ALPHABETIC})"
    f"|{_GREEK_SEAM}"
)
# The dots of U.S.A., the commas of 10,000, and the apostrophe of O'Brien or Qur'an.
_OPTIONAL_SIGN = re.compile(
    r"(?<=[A-Za-z])\.(?=[A-Z]\b)|(?<=\d),(?=\d{3}\b)"
    r"|(?:(?<=[^\W\d]{2})|(?<=\bO))['’‘](?!(?i:s|t|d|m|ll|re|ve)\b)(?=[^\W\d])"
)
_ROUND_NUMBER = re.compile(r"[1-9]\d{2,7}00")
_GROUPED_NUMBER = re.compile(r"(?=[\dX-]{10})\d+(?:-\d+)+-[\dX]+")


def is_text(words: Words) -> bool:
    """Whether they are plain words, which a thesaurus may know."""
    return not (words.is_exact or words.edits or _has_wildcards(words.text))


def of_words(words: Words) -> tuple[Alternative, ...]:
    text, match = words.text, Match.FORM if words.is_exact else Match.STEM
    if _has_wildcards(text):
        found = [Alternative(_wild_phrase(text, match))]
        # As in the allele HLA-B*27.
        literal = [Alternative(patterns.phrase(text, match))] if re.search(r"\*\d", text) else []
        return (*found, *literal)
    typed = patterns.phrase(text, match)
    if words.is_exact:
        return (Alternative(typed),)
    others: list[Alternative] = []
    if words.edits and len(typed.slots) == 1 and not typed.has_syllables:
        near = Slot(wildcard=Wildcard(fold(text)[:LONGEST_WORD], words.edits))
        others.append(Alternative(Phrase((near,)), NEAR_SPELLING_WEIGHT))
    bare = text.rstrip(_PUNCTUATION)
    if not bare.isalpha():
        others += _of_address(bare) or _respellings(bare)
    elif bare in DOTTED:
        others.append(Alternative(patterns.phrase(".".join(bare)), VARIANT_WEIGHT))
    elif HYPHENATED_START.match(bare) or (not bare.isascii() and re.search(_GREEK_SEAM, bare)):
        others += _respellings(bare)
    if not words.is_quoted and (noun := patterns.without_particle(bare)):
        others.append(Alternative(patterns.bare_noun(noun), VARIANT_WEIGHT))
    return tuple(dict.fromkeys([Alternative(typed), *others]))


def of_identifier(prefix: str, words: Words) -> tuple[Alternative, ...]:
    """What `pmid:123` or `GO:0008150` means, if what stands before the colon is no tag."""
    if words.is_quoted or not is_text(words):
        return ()
    is_scheme = prefix.lower().split(":")[-2] in _SCHEMES
    return of_words(words if is_scheme else Words(prefix + words.text))


def _has_wildcards(text: str) -> bool:
    if "*" not in text and "?" not in text:
        return False
    return any(map(_is_wild, _wild_parts(text)[1::2]))


def _wild_parts(text: str) -> list[str]:
    """Words, which may have wildcards, at the odd places; and what stands between them."""
    if _PASTED.search(text) and not text.endswith("*"):
        return [text]
    return _WILD_WORD.split(_STAR_AFTER_PUNCTUATION.sub("*", text))


def _is_wild(word: str) -> bool:
    return ("*" in word or "?" in word) and bool(fold(word).strip("*?"))


def _wild_phrase(text: str, match: Match) -> Phrase:
    slots: list[Slot] = []
    plain = ""
    for at, part in enumerate(_wild_parts(text)):
        if at % 2 and _is_wild(part):
            slots += [*patterns.phrase(plain, match).slots, Slot(wildcard=_wildcard(part))]
            plain = ""
        else:
            plain += part
    return Phrase((*slots, *patterns.phrase(plain, match).slots))


def _wildcard(word: str) -> Wildcard:
    pattern = re.sub(r"\*+", "*", fold(word))[:LONGEST_WORD]
    letters = len(pattern) - pattern.count("*") - pattern.count("?")
    if pattern[0] in "*?" and "*" in pattern and letters < FEWEST_LETTERS:
        raise LimitError(_("“%s” matches too many words. Type more of its letters.") % word)
    return Wildcard(pattern)


def _of_address(text: str) -> list[Alternative]:
    """A DOI however it is written; a URL without its scheme, or as the target of a link."""
    if doi := _DOI.fullmatch(unquote(text)):
        shortest, targets = doi[1], [doi[1], f"https://doi.org/{doi[1]}"]
    elif url := _URL.fullmatch(text):
        starts = product(("https://", "http://"), ("", "www."))
        shortest = url[1].rstrip("/")
        targets = [text, *(f"{a}{b}{shortest}{end}" for a, b in starts for end in ("", "/"))]
    else:
        return []
    keys = (attribute_key(name, target) for name in _LINK_ATTRIBUTES for target in targets)
    return [Alternative(patterns.phrase(shortest)), *(Alternative(ElementKey(k)) for k in keys)]


def _respellings(text: str) -> list[Alternative]:
    """`IL6` and `IL-6`, `e-mail` and `email`, or an ISBN with and without its hyphens."""
    phrases = [patterns.phrase(one) for one in _spellings(text)]
    typed = patterns.phrase(text)
    return [Alternative(phrase, VARIANT_WEIGHT) for phrase in phrases if phrase != typed]


def _spellings(text: str) -> Iterator[str]:
    if _GROUPED_NUMBER.fullmatch(text):
        yield text.replace("-", "")
    elif _is_isbn(text):
        # Its prefix, group, publisher, title and check digit. The middle three vary in length.
        prefix, digits = text[:-10], text[-10:]
        for one, two in combinations(range(1, 9), 2):
            yield "-".join([prefix, digits[:one], digits[one:two], digits[two:9], digits[9]])
    elif _ROUND_NUMBER.fullmatch(text):
        yield f"{int(text):,}"
    else:
        yield _OPTIONAL_SIGN.sub("", text)
        yield from filter(None, [rehyphenated(text)])
        yield from islice(_seamed(text), MOST_VARIANTS)


def _is_isbn(text: str) -> bool:
    if not re.fullmatch("97[89][0-9]{10}|[0-9]{9}[0-9X]", text):
        return False
    digits = [10 if digit == "X" else int(digit) for digit in text]
    if len(digits) == 10:
        return sum(place * digit for place, digit in enumerate(digits, 1)) % 11 == 0
    return (sum(digits[::2]) + 3 * sum(digits[1::2])) % 10 == 0


def _seamed(text: str) -> Iterator[str]:
    """With all seams open, all closed, and then each one changed by itself."""
    seams = list(_SEAM.finditer(text))
    yield from (_SEAM.sub("-", text), _SEAM.sub("", text)) if seams else ()
    for seam in seams if len(seams) > 1 else ():
        yield text[: seam.start()] + ("" if seam[0] else "-") + text[seam.end() :]
