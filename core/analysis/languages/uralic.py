"""Finnish, Estonian and Hungarian."""

from core.analysis.analyser import Analyser

_FINNISH = """
    ei että he hän ja joka jos kanssa kuin kuinka kuka kun me miksi mikä milloin missä miten mitä
    mutta myös ne niin ole oli olivat on ovat se sekä sen tai tämä
"""
_ESTONIAN = "aga ei et ja ka kas kes kui kuidas kus miks millal mis ning oli oma on see ta või"
_HUNGARIAN = """
    a az azt csak de egy ez hogy hogyan hol is ki meg mely melyik mi mikor mint miért már nem vagy
    van volt és
"""
ANALYSERS = [
    Analyser("fi", "finnish", _FINNISH),
    Analyser("et", "estonian", _ESTONIAN),
    Analyser("hu", "hungarian", _HUNGARIAN),
]
