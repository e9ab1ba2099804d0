"""English, whose rules also serve numbers, and Latin letters in text of no known language."""

from core.analysis.analyser import FoldingAnalyser
from core.analysis.stop_words import ENGLISH

ANALYSERS = [FoldingAnalyser("en", "english", ENGLISH)]
