"""Solr and Elasticsearch synonym lists: `a, b, c` and the one-way `a, b => c`."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain

from django.utils.translation import gettext as _

from core.errors import InputError
from thesaurus.formats.file import ThesaurusFile
from thesaurus.formats.format import Fit, Format
from thesaurus.formats.table_headings import NOT_ADDED, NOT_TRIGGERING
from thesaurus.formats.vocabulary import (
    PREFERRED,
    SYNONYM,
    Entry,
    TermEntry,
    Vocabulary,
    minted_uri,
    term_text,
)

HEADER = "# Solr synonyms"
_TOKEN = re.compile(r"\\(.)|(=>|,)|([^\\=,]+|.)", re.DOTALL)
_SPECIAL = re.compile(r"[\\,]|=(?=>)|^#|\|(?= *[\d.]+$)")
_WEIGHT = re.compile(r"\|\s*(\d+\.?\d*|\.\d+)\s*$")
_PROLOG = re.compile(r"s\(\d+,\d+,'")

_HEADWORD = re.compile(r"[^,:=]+(?:: | = )")  # As in `boat: ship, vessel`, which is no rule.


def _fits(file: ThesaurusFile) -> Fit:
    if file.is_xml or file.is_workbook:
        return Fit.NO
    lines = file.sample
    if not lines or file.text.startswith(HEADER):
        return Fit.CERTAIN
    if _PROLOG.match(lines[0]) or all(map(_HEADWORD.match, lines)):
        return Fit.NO
    is_list = sum(map(is_rule, lines)) >= len(lines) / 2 or has_one_way_rule(lines)
    return Fit.PLAUSIBLE if is_list else Fit.NO


def is_rule(line: str) -> bool:
    terms = list(chain(*split_rule(line)))
    return len(terms) > 1 and max(len(term.split()) for term in terms) < 9


def has_one_way_rule(lines: list[str]) -> bool:
    return any("=>" in line and not re.search(r'["\t]', line) for line in lines)


def split_rule(line: str) -> list[list[str]]:
    """The terms on each side of `=>`."""
    sides: list[list[list[str]]] = [[[]]]
    for escaped, separator, plain in _TOKEN.findall(line):
        if separator == "=>":
            sides.append([[]])
        elif separator:
            sides[-1].append([])
        else:
            sides[-1][-1].append(escaped or plain)
    for pieces in chain(*sides):
        # An escaped bar is a piece by itself, so it starts no weight.
        pieces[-1:] = [_WEIGHT.sub("", piece) for piece in pieces[-1:]]
    texts = [[term_text("".join(pieces)) for pieces in side] for side in sides]
    return [list(dict.fromkeys(filter(None, side))) for side in texts]


def read_solr(file: ThesaurusFile) -> Vocabulary:
    """A concept for each rule. Its preferred term is the first that the rule adds to a query."""
    vocabulary, text, language = Vocabulary(), file.text, file.language
    rules_headed: Counter[str] = Counter()
    roles = PREFERRED, SYNONYM, NOT_TRIGGERING, NOT_ADDED
    vocabulary.covers = {(role, language) for role in roles}
    seen = set()
    if not (file.options.format or text.startswith(HEADER) or has_one_way_rule(file.sample)):
        vocabulary.guess = _("Each line was read as a list of synonyms, as in")
    if re.search(r"(?m)(?<!\\)\| *[\d.]+ *(,|=>|$)", text):
        vocabulary.warnings.add(_("Weights such as |0.8 are not used: all synonyms count alike."))
    if "\0" in text:
        vocabulary.warnings.add(_("NUL characters were read as spaces"))
    for number, line in file.lines():
        sides = split_rule(line)
        if sides == [[]]:
            continue
        if len(sides) > 2:
            raise InputError(_("A rule can have only one =>."), line=number)
        if not all(sides):
            raise InputError(_("A rule needs a term on each side of =>."), line=number)
        triggering, added = frozenset(sides[0]), frozenset(sides[-1])
        if (triggering, added) in seen:
            vocabulary.warnings.add(_("Repeated rules are used once"), _("line %d") % number)
            continue
        seen.add((triggering, added))
        head = sides[-1][0]
        if len(triggering | added) == 1 and not text.startswith(HEADER):
            vocabulary.warnings.add(_("Rules with one term add nothing to a search"), head)
        rules_headed[head] += 1
        ordinal = [str(rules_headed[head])] if rules_headed[head] > 1 else []
        vocabulary.concept(minted_uri("term", head, *ordinal)).terms = [
            TermEntry(
                term,
                language,
                PREFERRED if term == head else SYNONYM,
                triggers=term in triggering,
                is_added=term in added,
            )
            for term in dict.fromkeys(sides[-1] + sides[0])
        ]
    return vocabulary


def write_solr(entries: Iterable[Entry]) -> Iterator[str]:
    yield HEADER + "\n"
    for entry in entries:
        terms = sorted(entry.terms, key=lambda term: term.kind != PREFERRED)
        triggering = _side(term for term in terms if term.triggers)
        added = _side(term for term in terms if term.is_added)
        if triggering and added and not entry.is_deprecated:
            yield f"{added}\n" if triggering == added else f"{triggering} => {added}\n"


def _side(terms: Iterable[TermEntry]) -> str:
    texts = dict.fromkeys(term_text(term.text) for term in terms)
    return ", ".join(_SPECIAL.sub(r"\\\g<0>", text) for text in texts)


def _write(vocabulary: Vocabulary) -> Iterator[bytes]:
    return map(str.encode, write_solr(vocabulary.concepts.values()))


FORMAT = Format("solr", "Solr", (".txt",), _fits, read_solr, _write)
