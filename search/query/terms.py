"""How a thesaurus's term is looked for: by the rules of its language, in text of that language."""

from functools import lru_cache

from core.analysis.codes import language_code
from core.analysis.languages.english import rehyphenated
from core.analysis.registry import ENGLISH, analyser_for
from core.analysis.scripts import script_of
from core.analysis.terms import without_qualifier
from core.analysis.words import fold, is_acronym, split_words
from search.query.patterns import SHORT_ACRONYM, Alternative, Foreign, Match, Reach, phrase

LONGEST_ACRONYM = 6
# In letters. What is shorter may well be a common word of another language.
LONG_PHRASE = 10
LONG_WORD = 9
LONG_NAME = 4  # A Latin name, an acronym or a code.


def looks_like_acronym(term: str) -> bool:
    text = without_qualifier(term)
    return len(text) <= LONGEST_ACRONYM and text.isalpha() and is_acronym(text)


@lru_cache(maxsize=20_000)
def term_alternatives(term: str, language: str, in_capitals: bool) -> tuple[Alternative, ...]:
    text, code = without_qualifier(term), language_code(language)
    if len(text) <= SHORT_ACRONYM and text.isascii():
        text = text.upper()  # Lists of synonyms often have their acronyms in small letters.
    match = Match.CAPITALS if in_capitals else Match.STEM
    spellings = filter(None, [text, rehyphenated(text)])
    own = tuple(Alternative(phrase(one, match, code)) for one in spellings)
    if foreign := as_foreign(term, language):
        written = phrase(text, Match.CAPITALS if in_capitals else Match.FORM)
        return *own, Alternative(written, foreign=foreign)
    return own


def as_foreign(term: str, language: str) -> Foreign | None:
    """How it counts outside its language. None if it has none, or nothing that would tell."""
    text, code = without_qualifier(term), language_code(language)
    words = [slot.word for slot in phrase(text).slots if slot.word]
    if not code or all(ENGLISH.is_stop_word(fold(word)) for word in words):
        return None
    return Foreign(code, script_of(words[0]), _reach(text, code))


def _reach(text: str, language: str) -> Reach:
    words = [w for w in split_words(text) if not analyser_for(w, language).is_stop_word(w)]
    letters = sum(map(len, words))
    is_name = language == "la" or any(character.isdigit() for character in text)
    if (len(words) > 1 and letters >= LONG_PHRASE) or (is_name and letters >= LONG_NAME):
        return Reach.ALWAYS
    is_long = letters >= (LONG_NAME if looks_like_acronym(text) else LONG_WORD)
    return Reach.IF_RARE if is_long else Reach.NEVER
