"""What the columns of a thesaurus table hold, told from their headings."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from django.conf.locale import LANG_INFO

from thesaurus.formats.identifiers import COLLECTION, MAPPING_KINDS
from thesaurus.formats.links import BROADER, NARROWER, RELATED, REPLACED_BY
from thesaurus.formats.vocabulary import HIDDEN, PREFERRED, SYNONYM

URI, CODE, LANGUAGE, USE, LEVEL = "uri", "code", "language", "use", "level"
DEPRECATED, NOTATION, NOT_TRIGGERING, NOT_ADDED = "deprecated", "notation", "quiet", "not added"
RELATION, TARGET, TARGET_CODE = "relation", "target", "target code"
UNKNOWN, IGNORED, TYPE = "", "ignored", "type"
ONE_PER_LINE = " (one per line)"
_ROWS_SEARCHED = 20

Row = tuple[int, Sequence[str]]  # Its line, and its cells.

# The short names of relations and notes: English, French, German, Spanish, then Korean.
_TAGS = {
    PREFERRED: "우선어",
    SYNONYM: "UF, EP, BF, UP, 비우선어, 동의어, 유의어",
    USE: "USE, see, EM, EMP, voir, BS, benutze, siehe, úsese, véase, 사용",
    BROADER: "BT, BTG, BTP, BTI, TG, OB, 상위어",
    NARROWER: "NT, NTG, NTP, NTI, TS, UB, TE, 하위어",
    RELATED: "RT, SA, TA, VA, VB, TR, 관련어",
    "definition": "DEF, DF, 정의",
    "scopeNote": "SN, NA, NE, ERL, 범위주기",
    "historyNote": "HN, NH",
}
# Top terms follow from the hierarchy; the rest are dates and states of MultiTes's records.
IGNORED_TAGS = {"tt", "inp", "upd", "app", "sta", "nvd"}
# The first heading of a role is the one that exports use. Case, accents, spaces and a plural s
# are ignored.
HEADINGS = {
    URI: "URI, IRI, concept URI",
    CODE: "code, ID, UID, identifier, key UID, term ID, concept ID, class ID, legacy ID, TNR, "
    "identifiant, Kennung, código, identificador, 코드, 식별자",
    NOTATION: "notations, notación, 분류기호",
    LANGUAGE: "language, lang, culture, langue, Sprache, idioma, 언어",
    PREFERRED: "preferred term, term, preferred, prefLabel, preferred label, preferred name, "
    "label, name, descriptor, key descriptor, heading, concept, keyword, word, main term, PT, "
    "terme, terme préféré, terme préférentiel, descripteur, libellé, vedette, "
    "Begriff, Benennung, Vorzugsbenennung, Bezeichnung, Deskriptor, Schlagwort, "
    "término, término preferido, término preferente, concepto, 용어, 표제어, 대표어, 디스크립터",
    SYNONYM: "synonyms, used for, use for, altLabel, alternative label, alternative term, "
    "alternate term, non-preferred term, non-preferred, entry term, variant, alias, aliases, "
    "other forms of name, abbreviation, acronym, "
    "synonyme, employé pour, non-descripteur, variante, benutzt für, Nichtdeskriptor, "
    "sinónimo, usado por, no descriptor, término no preferido, 이형어",
    HIDDEN: "hidden synonyms, hiddenLabel, hidden",
    USE: "use instead, employer, usar",
    BROADER: "broader, broader term, broader concept, broader ID, parent, parent term, parent ID, "
    "parent code, terme générique, termes génériques, générique, Oberbegriff, Oberbegriffe, "
    "término general, términos generales, término genérico, términos genéricos",
    NARROWER: "narrower, narrower term, narrower concept, narrower ID, children, "
    "terme spécifique, termes spécifiques, spécifique, Unterbegriff, Unterbegriffe, "
    "término específico, términos específicos",
    RELATED: "related, related term, related concept, see also, terme associé, termes associés, "
    "voir aussi, verwandter Begriff, verwandte Begriffe, siehe auch, término relacionado, "
    "términos relacionados, véase también",
    DEPRECATED: "deprecated, obsolete, veraltet, obsoleto",
    REPLACED_BY: "replaced by, isReplacedBy, remplacé par, ersetzt durch, reemplazado por",
    NOT_TRIGGERING: "terms that start no expansion",
    NOT_ADDED: "terms that expansion never adds",
    "definition": "definition, description, Beschreibung, definición, descripción",
    "scopeNote": "scope note, note d'application, note explicative, Erläuterung, nota de alcance",
    "example": "example, exemple, Beispiel, ejemplo",
    "historyNote": "history note, note historique, nota histórica",
    "editorialNote": "editorial note",
    "changeNote": "change note",
    "note": "note, comment, remarque, Anmerkung, Hinweis, nota, 비고, 주기",
    **{kind: kind for kind in MAPPING_KINDS},
    COLLECTION: "member, member ID",
    TYPE: "rdf:type",
    LEVEL: "level, level term, tier, niveau, Ebene, nivel, 수준, 단계",
    RELATION: "relation, relationship, relation type, relationship type, rel, Beziehung, "
    "relación, 관계",
    TARGET: "target, target term, related descriptor, value, object, cible, Ziel, 대상어",
    TARGET_CODE: "target ID, related UID, related ID",
}
_WITHOUT_LANGUAGE = {URI, CODE, LANGUAGE, DEPRECATED, RELATION, TARGET_CODE}
_LANGUAGES = {
    str(name).casefold(): code
    for code, info in LANG_INFO.items()
    if "name" in info
    for name in (code, info["name"], info["name_local"])
} | {"영어": "en", "영문": "en", "한글": "ko", "국문": "ko", "zh": "zh", "la": "la"}
_LANGUAGES |= {"anglais": "en", "englisch": "en", "inglés": "en", "allemand": "de", "alemán": "de"}
_LANGUAGES |= {"französisch": "fr", "francés": "fr", "espagnol": "es", "spanisch": "es"}
# As tags, which give a term's equivalent in that language.
LANGUAGE_TAGS = {code: code for code in _LANGUAGES.values() if len(code) == 2} | {
    **{"eng": "en", "fre": "fr", "fra": "fr", "ger": "de", "deu": "de", "spa": "es", "kor": "ko"}
}
# SKOS Play's, as in `skos:altLabel@en(separator=",")`.
_PARAMETERS = re.compile(r"\(\s*\w+\s*=.*\)$|\^\^\w+:\w+")
_SEPARATOR = re.compile(r"separator\s*=\s*[\"“']([^\"”']+)", re.IGNORECASE)
_TAGGED = re.compile(r"(.+?)\s*@([a-z]{2,8}(?:-[a-z0-9]{1,8}){0,6})")
_QUALIFIED = re.compile(r"(.+?)[\s_(\[:.-]+(\w+(?:-[a-z]{2})?)[)\]]?")


class Column(NamedTuple):
    heading: str
    role: str = UNKNOWN
    language: str | None = None
    is_one_per_line: bool = False
    separator: str = ""  # The one that its heading states.


@lru_cache(maxsize=1000)
def _key(heading: str) -> str:
    # Decomposed, accents are marks, which are no word characters.
    folded = unicodedata.normalize("NFKD", heading[:100]).casefold()
    key = re.sub(r"^(skos|skosxl|dct|dcterms|dc|owl|rdfs):|[\W\d_]", "", folded)
    return key.removesuffix("s") if len(key) > 2 else key


_TAG_ROLES = {_key(name): role for role, names in _TAGS.items() for name in names.split(", ")}
_ROLES = _TAG_ROLES | {
    _key(name): role for role, names in HEADINGS.items() for name in names.split(", ")
}
# As a heading these need no other beside them, since they are no words.
_PLAIN_TAGS = {"uf", "bt", "btg", "btp", "bti"}


def role_of(name: str) -> str:
    return _ROLES.get(_key(name), UNKNOWN)


def is_tag(name: str) -> bool:
    is_plural = len(name) > 2 and name[-1] in "sS"
    return _key(name) in _TAG_ROLES and not is_plural and " " not in name


def read_heading(cell: str) -> Column:
    heading = " ".join(cell.split())
    if (bare := _PARAMETERS.sub("", heading[:200])) != heading[:200]:
        stated = _SEPARATOR.search(heading)
        return read_heading(bare)._replace(heading=heading, separator=stated[1] if stated else "")
    name = unicodedata.normalize("NFKC", heading).casefold()
    is_one_per_line = name.endswith(ONE_PER_LINE)
    name = name.removesuffix(ONE_PER_LINE)
    if (tagged := _TAGGED.fullmatch(name)) and (role := role_of(tagged[1])):
        return Column(heading, role, tagged[2], is_one_per_line)
    # TERM-ES is Spanish terms, not French termes.
    if not re.search(r"[\W_]es\W*$", name) and (role := role_of(name)):
        return Column(heading, role, None, is_one_per_line)
    if name in _LANGUAGES and (len(name) > 2 or not name.isascii() or name in ("en", "ko")):
        return Column(heading, PREFERRED, _LANGUAGES[name])
    if qualified := _QUALIFIED.fullmatch(name[:100]):
        for base, language in qualified.groups(), reversed(qualified.groups()):
            role = role_of(base)
            if role and role not in _WITHOUT_LANGUAGE and language in _LANGUAGES:
                return Column(heading, role, _LANGUAGES[language], is_one_per_line)
    # Such as "final definition".
    return Column(heading, "definition" if name.endswith(" definition") else UNKNOWN)


def _may_be_word(heading: str) -> bool:
    return heading.isascii() and is_tag(heading) and _key(heading) not in _PLAIN_TAGS


def _read_headings(row: Sequence[str]) -> list[Column]:
    """Some headings mean what they do only beside another."""
    columns = [read_heading(cell) for cell in row]
    keys = [_key(cell) for cell in row]
    # Alone, “de” or “it” is a word.
    codes = {
        at: LANGUAGE_TAGS[code]
        for at, cell in enumerate(row)
        if (code := cell.strip().lower()) in LANGUAGE_TAGS
        and columns[at].role in (UNKNOWN, PREFERRED)
    }
    if len(codes) > 1 and (len(codes) > 2 or "en" in codes.values()):
        for at, code in codes.items():
            columns[at] = Column(columns[at].heading, PREFERRED, code)
    if "category" in keys and "subcategory" in keys:
        for at, key in enumerate(keys):
            if re.fullmatch("(sub)*category", key):
                columns[at] = columns[at]._replace(role=LEVEL)
    if "term" in keys and all(column.role != RELATION for column in columns):
        language = columns[keys.index("term")].language
        for at, key in enumerate(keys):
            if key in ("preferred", "preferredterm") and columns[at].language == language:
                columns[at] = columns[at]._replace(role=USE)
    return columns


def find_headings(rows: Sequence[Sequence[str]]) -> tuple[int, list[Column]] | None:
    """The place and the columns of the heading row, which may follow a title."""
    best, most = None, 0
    for place, row in enumerate(rows[:_ROWS_SEARCHED]):
        columns = _read_headings(row)
        roles = [column.role for column in columns]
        score = len(set(roles) - {UNKNOWN}) + (roles.count(LEVEL) > 1)
        if PREFERRED not in roles and roles.count(LEVEL) < 2:
            # Such as "Disease, Synonyms".
            named = [at for at, column in enumerate(columns) if column.heading and not column.role]
            telling = {it.role for it in columns if not _may_be_word(it.heading)}
            if not named or not ({SYNONYM, BROADER, RELATION} & telling or "USE" in row):
                continue
            columns[named[0]] = columns[named[0]]._replace(role=PREFERRED)
        is_below_data = any(sum(map(bool, above)) > 1 for above in rows[:place])
        if score > max(most, is_below_data):
            best, most = (place, columns), score
            if score > 1:
                break
    return best
