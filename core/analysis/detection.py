"""Guesses the language of a sample of text.

The model takes a second to load, so script and stop words settle whatever they can.
"""

import re
from collections import Counter

from core.analysis.codes import language_code
from core.analysis.registry import ANALYSERS, ENGLISH
from core.analysis.scripts import LATIN, is_written_in, main_language, script_of
from core.analysis.words import split_words

# Of a sample's words, the share that are stop words in running text is two or three times this.
STOP_WORD_SHARE = 0.12
ACCENTED_SHARE = 0.15
PLAIN_SHARE = 0.08  # Of the few words that are common in English alone.
# The model is not asked about fewer words, and must give its answer this lead in log probability.
FEWEST_WORDS = 5
LEAST_LEAD = 2.0

_KANA = re.compile("[\u3041-\u30fa]")
_ONLY_ENGLISH = frozenset(["the", "and", "that", "with", "were", "from", "which", "this"])
_SHARED_SCRIPTS = frozenset([LATIN, "CYRILLIC", "ARABIC", "DEVANAGARI", "HEBREW"])


def guess_language(sample: str) -> str:
    """Its code, or nothing if the sample does not tell."""
    if _is_plainly_english(sample):
        return ENGLISH.code
    words = [word for word in split_words(sample.lower()) if not word.isdigit()]
    if not words:
        return ""
    script = LATIN if sample.isascii() else _main_script(words)
    if script not in _SHARED_SCRIPTS:
        return "ja" if script == "CJK" and _KANA.search(sample) else main_language(script)
    if script == LATIN:
        # Single letters are mostly initials and symbols.
        counts = Counter(word for word in words if len(word) > 1)
        english = _count(counts, ENGLISH.stop_words)
        other = max(_count(counts, one.stop_words) for one in ANALYSERS if one is not ENGLISH)
        if english > other and english >= STOP_WORD_SHARE * len(words):
            return ENGLISH.code
        has_stop_words = other > max(english, 1) and other >= STOP_WORD_SHARE * len(words)
        accented = sum(not word.isascii() for word in words)
        if not has_stop_words and accented < ACCENTED_SHARE * len(words):
            return ""
    return _ask_model(sample, script) if len(words) >= FEWEST_WORDS else ""


def _is_plainly_english(sample: str) -> bool:
    """The commonest case, decided without analysing a word."""
    words = sample.split()
    is_latin = len(sample.encode()) < 1.05 * len(sample)
    return is_latin and sum(map(_ONLY_ENGLISH.__contains__, words)) > PLAIN_SHARE * len(words)


def _main_script(words: list[str]) -> str:
    letters: Counter[str] = Counter()
    for word in words:
        script = script_of(word)
        # Other scripts' texts quote Latin far more than the reverse, and spell more briefly.
        letters[script] += len(word) * (1 if script == LATIN else 2)
    script = letters.most_common(1)[0][0]
    return "HANGUL" if script == "CJK" and letters["HANGUL"] * 10 > letters[script] else script


def _count(counts: Counter[str], words: frozenset[str]) -> int:
    return sum(map(counts.__getitem__, words & counts.keys()))


def _ask_model(sample: str, script: str) -> str:
    import py3langid

    ranked = [(language_code(code), score) for code, score in py3langid.rank(sample)]
    fitting = [(code, score) for code, score in ranked if is_written_in(code, script)]
    (best, lead), known = fitting[0], {code for one in ANALYSERS for code in one.codes}
    # Of close relatives, the one that has a stemmer serves the reader better.
    close = [code for code, score in fitting if score > lead - LEAST_LEAD]
    return best if len(close) == 1 else next((code for code in close if code in known), "")
