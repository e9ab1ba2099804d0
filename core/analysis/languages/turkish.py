"""Turkish, in which the capital of ı is I."""

from core.analysis.analyser import Analyser, small_letters
from core.analysis.words import fold


class Turkish(Analyser):
    def stems(self, word: str) -> tuple[str, ...]:
        small = small_letters(word.replace("I", "ı"))
        return tuple(dict.fromkeys([self.stem(small), self.stem(fold(word))]))


_STOP_WORDS = """
    ama bir bu da daha de en gibi hangi ile için kadar kaç ki kim mi mı nasıl ne neden nedir nerede
    o olan olarak ve veya çok şu
"""
ANALYSERS = [Turkish("tr", "turkish", _STOP_WORDS)]
