"""English, whose rules also serve numbers, and Latin letters in text of no known language."""

import re

from core.analysis.analyser import FoldingAnalyser
from core.analysis.stop_words import ENGLISH

# The start of a word that is as often written with a hyphen after it.
HYPHENATED_START = re.compile(
    r"e(?=mail|book|learn|commerce|journal|health|governm)|x(?=ray)|o(?:n|ff)(?=line)"
    r"|to(?=(?:day|morrow|night)$)"
    r"|(?:non|(?:co|micro|macro)(?=o)|(?:re|pre|de)(?=e)|(?:anti|semi|multi)(?=i)"
    r"|(?:meta|intra|ultra)(?=a))(?=[a-z]{4})",
    re.IGNORECASE,
)

ANALYSERS = [FoldingAnalyser("en", "english", ENGLISH)]
