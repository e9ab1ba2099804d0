"""The Slavic languages that have a stemmer."""

from core.analysis.analyser import Analyser
from core.analysis.words import fold


class Russian(Analyser):
    def stems(self, word: str) -> tuple[str, ...]:
        """The spelling from before 1918 gets the stems of today's."""
        folded = fold(word)
        return (self.stem(folded.removesuffix("ъ").replace("і", "и") or folded),)


_RUSSIAN = """
    а без бы был была были было быть в во где да для до его ее её если же за и из или им их к как
    какая какие каким каких какого какое какой каком какую когда кем кого который кто ли мы на не но
    о об он она они от по почему при с сколько со так также то у чего чем что чтобы это этот я
"""
_POLISH = """
    a ale był była było co czy dla dlaczego do gdzie i ich ile jak jaka jaki jakie jego jest kiedy
    kto która które który na nie o od oraz po przez się są ta ten to w we z za ze że
"""
_CZECH = """
    a ale by byl byla bylo co do i jak jako jaká jaké jaký je jeho jsem jsou k kde kdo kdy kolik
    která které který na nebo o od po pro proč při s se si to u v ve z za ze že
"""
_SERBIAN = """
    a ali bio da do gde gdje i ili iz je kada kako kao ko koja koje koji na ne o od po sa se su tko
    u za zašto šta što а али био где да до за зашто и из или када како као ко која које који на не о
    од по са се су у шта што је
"""
ANALYSERS = [
    Russian("ru", "russian", _RUSSIAN),
    Analyser("pl", "polish", _POLISH),
    Analyser("cs", "czech", _CZECH),
    # Its stems are in Latin letters, so either alphabet finds both.
    Analyser("sr hr bs", "serbian", _SERBIAN, keeps_initial=False),
]
