"""What `match=any` does to a question: it drops stop words, and cuts up unspaced text."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise, zip_longest

from core.analysis.registry import ENGLISH, analyser_for, analysers_for
from core.analysis.words import SYLLABIC, is_acronym
from search.index.keys import TOKEN
from search.query import patterns
from search.query.patterns import Alternative

# More syllables than this without a space are taken for several words.
LONGEST_UNSPACED_WORD = 4
CHARACTER_WEIGHT = 0.5

_PUNCTUATION = "¿¡«»„?.,;:!؟،"
_UNSPACED = re.compile(f"(?:(?![가-힣])[{SYLLABIC}])+")
_HAN = re.compile("[\u3400-\u9fff]")


def stop_words(words: list[str], languages: frozenset[str]) -> set[str]:
    """Those that say nothing in the question's language, or in any that is searched.

    German `die` must not cost "why do cells die" a word, even where German texts are searched too.
    """
    bare = {word: word.strip(_PUNCTUATION) for word in words if not is_acronym(word)}
    rules = {word: analysers_for(text, languages) for word, text in bare.items()}
    stopped = {word: [one for one in rules[word] if one.is_stop_word(bare[word])] for word in bare}
    votes = Counter(analyser for some in stopped.values() for analyser in some)
    # One word proves nothing, unless it is English.
    spoken = max(votes, key=lambda one: (votes[one], one is ENGLISH), default=ENGLISH)
    spoken = spoken if votes[spoken] > 1 else ENGLISH
    small = {word for word, some in stopped.items() if spoken in some or some == list(rules[word])}
    # Vitamin A, Elizabeth I.
    return small - {
        word
        for before, word in pairwise(words)
        if word in small and before not in small and len(bare[word]) == 1 and word.isupper()
    }


def is_stop_word(text: str, language: str = "") -> bool:
    word = text.strip(_PUNCTUATION)
    return analyser_for(word, language).is_stop_word(word) and not is_acronym(word)


def pieces(words: list[str]) -> list[list[tuple[str, Alternative]]]:
    """For each word, the pairs of syllables and the other words that are run together in it."""
    runs = (run for word in words if not word.isascii() for run in _UNSPACED.findall(word))
    if not any(len(TOKEN.findall(run)) > LONGEST_UNSPACED_WORD for run in runs):
        return [[] for _word in words]
    seen = set(words)
    found = []
    for word in words:
        fresh = {text: one for text, one in _pieces(word) if text not in seen}
        seen.update(fresh)
        found.append(list(fresh.items()))
    return found


def _pieces(word: str) -> Iterator[tuple[str, Alternative]]:
    if not _UNSPACED.search(word):
        return
    tokens = list(TOKEN.finditer(word))
    for token, following in zip_longest(tokens, tokens[1:]):
        if not token[1]:
            yield token[0], Alternative(patterns.phrase(token[0]))
        elif following and following[1] and token.end() == following.start():
            pair = token[0] + following[0]
            yield pair, Alternative(patterns.syllables(pair))
    # A Han character is often a word by itself.
    for character in _HAN.findall(word):
        yield character, Alternative(patterns.syllables(character), CHARACTER_WEIGHT)
