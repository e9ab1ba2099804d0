"""Hebrew and Yiddish, with or without points."""

from core.analysis.analyser import FoldingAnalyser

_HEBREW = "או איזה איך איפה אל אם את גם הוא היא היה הם זה כי כל כמה לא למה מה מי מתי על עם של"
ANALYSERS = [
    FoldingAnalyser("he", stop_words=_HEBREW),
    FoldingAnalyser("yi", "yiddish", keeps_initial=False),
]
