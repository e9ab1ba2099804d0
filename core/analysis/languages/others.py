"""Languages that have a stemmer, and no near relative here."""

from core.analysis.analyser import Analyser

_BASQUE = "baina bat da dira du dute edo ere eta ez hau izan noiz nola non nor zen zer zergatik"
_ESPERANTO = "al de en estas estis kaj ke kial kiam kie kiel kio kiu kun la ne por sed"
_INDONESIAN = """
    adalah akan apa atau bagaimana berapa dalam dan dari dengan di ini itu juga kapan ke mana
    mengapa oleh pada siapa tidak untuk yang
"""
_IRISH = "ach ag agus an ar bhí cad conas cá cé do go i is le na ní sa sé sí tá"
_LITHUANIAN = "apie ar bet buvo ir iš kad kada kaip kas kodėl kur su tai yra į"
# Latin has no stemmer. Its list lets detection notice it.
_LATIN = "ab ad autem cum enim est et ex in non per quae quam qui quod sed sunt ut"
ANALYSERS = [
    Analyser("hy", "armenian"),
    Analyser("eu", "basque", _BASQUE),
    Analyser("eo", "esperanto", _ESPERANTO),
    Analyser("id ms", "indonesian", _INDONESIAN, keeps_initial=False),
    Analyser("ga", "irish", _IRISH, keeps_initial=False),
    Analyser("la", stop_words=_LATIN),
    Analyser("lt", "lithuanian", _LITHUANIAN),
    Analyser("st", "sesotho", keeps_initial=False),
]
