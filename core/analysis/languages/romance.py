"""The Romance languages. An elided article, as in `l'eau`, is a word of its own."""

from core.analysis.analyser import Analyser

_FRENCH = """
    a au aux avec c ce ces cet cette combien comme comment d dans de des dont du elle elles en est
    et il ils j je l la le les leur leurs lui mais n ne nous on ont ou où par pas plus pour pourquoi
    qu quand que quel quelle quelles quels qui quoi s sa se ses sont sur un une vous y à était être
"""
_SPANISH = """
    a al como con cuando cuál cuáles cuándo cuánta cuántas cuánto cuántos cómo de del donde dónde el
    ella ellos en entre era es esta este fue fueron ha han hay la las le lo los más no o para pero
    por que quién quiénes qué se si sin sobre son su sus un una y
"""
_ITALIAN = """
    a ai al all alla alle che chi ci come con cosa da dal dalla degli dei del dell della delle di
    dove e ed era gli ha hanno i il in l la le lo ma nel nell nella non o per perché più quale quali
    quando quanti quanto questa questo si sono su sua suo sul un una uno è
"""
_PORTUGUESE = """
    a ao aos as com como da das de do dos e ela ele em entre era esta este foi foram há mais mas na
    nas no nos não o onde os ou para pela pelo por quais qual quando quantos que quem se seu sua são
    um uma à é
"""
_CATALAN = """
    a al als amb aquest aquesta com d de del dels el els en es ha han hi i l la les més no o on per
    però quan que qui quin quina què se seu seva són un una va és
"""
_ROMANIAN = """
    a acest această al ale au ca care ce cine cu cum când cât că de din după este fost iar la lui
    mai nu o pe pentru prin sau se sunt să un unde unei unui în şi și
"""
ANALYSERS = [
    Analyser("fr", "french", _FRENCH),
    Analyser("es", "spanish", _SPANISH),
    Analyser("it", "italian", _ITALIAN),
    Analyser("pt", "portuguese", _PORTUGUESE),
    Analyser("ca", "catalan", _CATALAN),
    Analyser("ro", "romanian", _ROMANIAN),
]
