"""Greek. Accents and breathings are folded, and the modern stemmer serves the ancient too."""

from core.analysis.analyser import FoldingAnalyser

_STOP_WORDS = """
    ένα ήταν από γιατί για δεν είναι η θα και με μια να ο οι ποια ποιο ποιος που πού πότε πώς σε
    στα στη στην στο τα τη την της τι τις το τον του τους των ότι
"""
ANALYSERS = [FoldingAnalyser("el grc", "greek", _STOP_WORDS)]
