"""German, Dutch and the Scandinavian languages."""

from core.analysis.analyser import Analyser

_GERMAN = """
    aber als am an auch auf aus bei bis da das dass daß dem den denn der des die diese diesem
    diesen dieser dieses doch durch ein eine einem einen einer eines er es für gibt haben hat hatte
    ich ihr ihre im in ist kann man mit nach nicht noch nur ob oder sein seine sich sie sind so um
    und uns vom von vor wann war waren warum was welche welchem welchen welcher welches wem wen wenn
    wer werden wessen wie wir wird wo wurde wurden zu zum zur über
"""
_DUTCH = """
    aan als bij dan dat de deze die dit door een en er had hebben heeft het hij hoe hun ik in is
    maar met naar niet nog of om ook op over te tot uit van voor waar waarom wanneer waren was wat
    welk welke werd wie wij worden wordt ze zich zij zijn
"""
_DANISH = """
    af at blev de dem den denne der det dette du efter eller en er et for fra han har havde hun
    hvad hvem hvilke hvilken hvor hvordan hvorfor hvornår i ikke jeg kan med men og om på sig sin
    som til var ved vi
"""
_NORWEGIAN = """
    at av ble de dem den denne der det dette du eg eller en er et etter for fra hadde han har hun
    hva hvem hvilke hvilken hvor hvordan hvorfor i ikke ikkje jeg kan med men når og om på seg sin
    som til var ved vi å
"""
_SWEDISH = """
    att av blev de dem den denna det detta du där efter eller en ett från för hade han har hon hur
    i inte jag kan med men när och om på sig sin som till vad var varför vem vi vid vilka vilken
    vilket är
"""
ANALYSERS = [
    Analyser("de", "german", _GERMAN),
    Analyser("nl", "dutch", _DUTCH, keeps_initial=False),
    Analyser("da", "danish", _DANISH),
    Analyser("no nb nn", "norwegian", _NORWEGIAN),
    Analyser("sv", "swedish", _SWEDISH),
]
