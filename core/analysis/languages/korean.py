"""Korean is indexed by the syllable, so it needs no stems."""

from core.analysis.analyser import FoldingAnalyser
from core.analysis.stop_words import KOREAN

ANALYSERS = [FoldingAnalyser("ko", stop_words=KOREAN)]
