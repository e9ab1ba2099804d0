"""The languages of South Asia. Their vowel signs are letters, and are never folded."""

from core.analysis.analyser import FoldingAnalyser

_HINDI = """
    इस उस एक और कब कहाँ का कि किस की के कैसे को कौन क्या क्यों था थी थे ने पर भी में यह वह से है हैं
"""
ANALYSERS = [
    FoldingAnalyser("hi", "hindi", _HINDI),
    FoldingAnalyser("ne", "nepali"),
    FoldingAnalyser("ta", "tamil", keeps_initial=False),
]
