"""Languages' codes, as ISO 639 and BCP 47 give them, and the numbers that a store keeps."""

import re
from functools import lru_cache

# Each language's shortest code, then its other codes and names. Its place here is its stored
# number, so new ones go at the end.
_LANGUAGES = """
    en:eng:english aa:aar ab:abk ae:ave af:afr ak:aka am:amh an:arg ar:ara:arb:arabic as:asm av:ava
    ay:aym az:aze ba:bak be:bel bg:bul:bulgarian bi:bis bm:bam bn:ben bo:bod:tib br:bre bs:bos
    ca:cat:catalan ce:che ch:cha co:cos cr:cre cs:ces:cze:czech cu:chu cv:chv cy:cym:wel:welsh
    da:dan:danish de:deu:ger:german:deutsch dv:div dz:dzo ee:ewe el:ell:gre:greek eo:epo
    es:spa:spanish:español et:est:estonian eu:eus:baq:basque fa:fas:per:pes:persian ff:ful
    fi:fin:finnish fj:fij fo:fao fr:fra:fre:french:français fy:fry ga:gle:irish gd:gla gl:glg gn:grn
    gu:guj gv:glv ha:hau he:heb:iw:hebrew hi:hin:hindi ho:hmo hr:hrv:scr:croatian ht:hat
    hu:hun:hungarian hy:hye:arm:armenian hz:her ia:ina id:ind:in:indonesian ie:ile ig:ibo ii:iii
    ik:ipk io:ido is:isl:ice:icelandic it:ita:italian:italiano iu:iku ja:jpn:japanese:日本語 jv:jav
    ka:kat:geo kg:kon ki:kik kj:kua kk:kaz kl:kal km:khm kn:kan ko:kor:korean:한국어 kr:kau ks:kas
    ku:kur kv:kom kw:cor ky:kir la:lat:latin lb:ltz lg:lug li:lim ln:lin lo:lao lt:lit:lithuanian
    lu:lub lv:lav mg:mlg mh:mah mi:mri:mao mk:mkd:mac ml:mal mn:mon mr:mar ms:msa:may mt:mlt
    my:mya:bur na:nau nb:nob nd:nde ne:nep ng:ndo nl:nld:dut:dutch:nederlands nn:nno
    no:nor:norwegian nr:nbl nv:nav ny:nya oc:oci oj:oji om:orm or:ori os:oss pa:pan pi:pli
    pl:pol:polish ps:pus pt:por:portuguese:português qu:que rm:roh rn:run ro:ron:rum:mo:mol:romanian
    ru:rus:russian:русский rw:kin sa:san:sanskrit sc:srd sd:snd se:sme sg:sag si:sin
    sk:slk:slo:slovak sl:slv:slovenian sm:smo sn:sna so:som sq:sqi:alb sr:srp:scc:serbian ss:ssw
    st:sot su:sun sv:swe:swedish sw:swa ta:tam:tamil te:tel tg:tgk th:tha:thai ti:tir tk:tuk tl:tgl
    tn:tsn to:ton tr:tur:turkish ts:tso tt:tat tw:twi ty:tah ug:uig uk:ukr:ukrainian ur:urd uz:uzb
    ve:ven vi:vie:vietnamese vo:vol wa:wln wo:wol xh:xho yi:yid:ji:yiddish yo:yor za:zha
    zh:zho:chi:cmn:chinese:中文 zu:zul
    grc ang enm fro frm goh gmh gml nds gsw dum non sga pro arc syc:syr cop got lzh yue ota sco lad
"""
_NAMES = [entry.split(":") for entry in _LANGUAGES.split()]
_SHORTEST = {name: names[0] for names in _NAMES for name in names}
# Number 0 is for text of no known language, and the last for any that is not listed.
CODES = ("", *(names[0] for names in _NAMES))
UNLISTED = 255
_NUMBERS = {code: number for number, code in enumerate(CODES)}
_OTHER = "mis"
_NONE = frozenset(["und", "mul", "zxx", _OTHER])


@lru_cache(maxsize=1_000)
def language_code(tag: str) -> str:
    """The shortest code of the language: `de` for `ger`, `deu`, `de-AT` and `German`.

    Empty if the tag names no one language. A well-formed code that is not listed stays as it is.
    """
    first = re.split(r"[-_.,;\s]", tag.strip().lower(), maxsplit=1)[0]
    if first in _SHORTEST:
        return _SHORTEST[first]
    return first if re.fullmatch("[a-z]{3}", first) and first not in _NONE else ""


def language_number(tag: str) -> int:
    return UNLISTED if tag == _OTHER else _NUMBERS.get(language_code(tag), UNLISTED)


def numbered_language(number: int) -> str:
    return CODES[number] if number < len(CODES) else _OTHER
