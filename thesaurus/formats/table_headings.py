"""What the columns of a thesaurus table hold, told from their headings."""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from django.conf.locale import LANG_INFO

from thesaurus.formats.links import BROADER, NARROWER, RELATED, REPLACED_BY
from thesaurus.formats.vocabulary import HIDDEN, PREFERRED, SYNONYM

URI, CODE, LANGUAGE, USE, LEVEL = "uri", "code", "language", "use", "level"
DEPRECATED, NOTATION, NOT_TRIGGERING, NOT_ADDED = "deprecated", "notation", "quiet", "not added"
RELATION, TARGET, TARGET_CODE = "relation", "target", "target code"
UNKNOWN = ""
ONE_PER_LINE = " (one per line)"
_ROWS_SEARCHED = 20

# The first heading of a role is the one that exports use. Case, spaces and a plural s are ignored.
HEADINGS = {
    URI: "URI, IRI, concept URI",
    CODE: "code, ID, UID, identifier, key UID, term ID, concept ID, 코드, 식별자",
    NOTATION: "notations",
    LANGUAGE: "language, lang, 언어",
    PREFERRED: "preferred term, term, preferred, prefLabel, preferred label, preferred name, "
    "label, name, descriptor, key descriptor, heading, concept, keyword, word, main term, PT, "
    "우선어, 용어, 표제어, 대표어, 디스크립터",
    SYNONYM: "synonyms, UF, used for, use for, altLabel, alternative label, alternative term, "
    "alternate term, non-preferred term, non-preferred, entry term, variant, alias, aliases, "
    "동의어, 유의어, 비우선어, 이형어",
    HIDDEN: "hidden synonyms, hiddenLabel, hidden",
    USE: "USE, see, use instead",
    BROADER: "broader, BT, BTG, BTP, BTI, broader term, broader concept, broader ID, parent, "
    "parent term, parent ID, parent code, 상위어",
    NARROWER: "narrower, NT, NTG, NTP, NTI, narrower term, narrower concept, children, 하위어",
    RELATED: "related, RT, related term, related concept, see also, 관련어",
    DEPRECATED: "deprecated, obsolete",
    REPLACED_BY: "replaced by",
    NOT_TRIGGERING: "terms that start no expansion",
    NOT_ADDED: "terms that expansion never adds",
    "definition": "definition, DEF, DF, description, 정의",
    "scopeNote": "scope note, SN, 범위주기",
    "example": "example",
    "historyNote": "history note, HN",
    "editorialNote": "editorial note",
    "changeNote": "change note",
    "note": "note, comment, 비고, 주기",
    LEVEL: "level, tier, 수준, 단계",
    RELATION: "relation, relationship, relation type, relationship type, rel, 관계",
    TARGET: "target, target term, related descriptor, value, object, 대상어",
    TARGET_CODE: "target ID, related UID, related ID",
}
_WITHOUT_LANGUAGE = {URI, CODE, LANGUAGE, DEPRECATED, RELATION, TARGET_CODE}
_LANGUAGES = {
    str(name).casefold(): code
    for code, info in LANG_INFO.items()
    if "name" in info
    for name in (code, info["name"], info["name_local"])
} | {"영어": "en", "영문": "en", "한글": "ko", "국문": "ko", "zh": "zh", "la": "la"}
_TAGGED = re.compile(r"(.+?)\s*@([a-z]{2,8}(?:-[a-z0-9]{1,8}){0,6})")
_QUALIFIED = re.compile(r"(.+?)[\s_(\[:.-]+(\w+(?:-[a-z]{2})?)[)\]]?")


class Column(NamedTuple):
    heading: str
    role: str = UNKNOWN
    language: str | None = None
    is_one_per_line: bool = False


def _key(heading: str) -> str:
    return re.sub(r"^skos:|[\W\d_]", "", heading.casefold()).removesuffix("s")


_ROLES = {_key(name): role for role, names in HEADINGS.items() for name in names.split(", ")}


def role_of(name: str) -> str:
    return _ROLES.get(_key(unicodedata.normalize("NFKC", name)), UNKNOWN)


def read_heading(cell: str) -> Column:
    heading = " ".join(cell.split())
    name = unicodedata.normalize("NFKC", heading).casefold()
    is_one_per_line = name.endswith(ONE_PER_LINE)
    name = name.removesuffix(ONE_PER_LINE)
    if (tagged := _TAGGED.fullmatch(name)) and (role := role_of(tagged[1])):
        return Column(heading, role, tagged[2], is_one_per_line)
    if role := role_of(name):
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


def find_headings(rows: Sequence[Sequence[str]]) -> tuple[int, list[Column]] | None:
    """The place and the columns of the heading row, which may follow a title."""
    best, most = None, 0
    for place, row in enumerate(rows[:_ROWS_SEARCHED]):
        columns = [read_heading(cell) for cell in row]
        roles = [column.role for column in columns]
        score = len(set(roles) - {UNKNOWN}) + (roles.count(LEVEL) > 1)
        if PREFERRED not in roles and roles.count(LEVEL) < 2:
            # Such as "Disease, Synonyms".
            named = [at for at, column in enumerate(columns) if column.heading and not column.role]
            if not named or not ({SYNONYM, BROADER, RELATION} & set(roles) or "USE" in row):
                continue
            columns[named[0]] = columns[named[0]]._replace(role=PREFERRED)
        is_below_data = any(sum(map(bool, above)) > 1 for above in rows[:place])
        if score > max(most, is_below_data):
            best, most = (place, columns), score
            if score > 1:
                break
    return best
