"""Arabic and Persian, with or without vowel marks."""

import re

from core.analysis.analyser import Analyser, small_letters
from core.analysis.words import fold

_VOWELS = re.compile("[\u0640\u064b-\u0652\u0670]")
# The stemmer leaves the article on a word if “and” or “so” stands before it.
_CONJUNCTION = re.compile("^[وف](?=(?:[بك]?ال|لل)...)")


class Unpointed(Analyser):
    def stems(self, word: str) -> tuple[str, ...]:
        """Hamza and the dots of a final letter are often left out, as accents are elsewhere."""
        written = _VOWELS.sub("", small_letters(word))
        forms = dict.fromkeys([written, fold(word), _CONJUNCTION.sub("", written)])
        return tuple(dict.fromkeys(map(self.stem, forms)))


_ARABIC = """
    أن أو أي أين إلى إن التي الذي الذين الى ان او بعد بين تم ثم ذلك على عن عند في فيه فيها قد كان
    كانت كل كم كيف لا لم لماذا ما ماذا متى مع من هذا هذه هل هو هي و
"""
_PERSIAN = "آن از است این با برای به بود تا در را شد هم و چرا چه چگونه کجا کدام که کی یا یک"
ANALYSERS = [
    Unpointed("ar", "arabic", _ARABIC, keeps_initial=False),
    Unpointed("fa", "persian", _PERSIAN, keeps_initial=False),
]
