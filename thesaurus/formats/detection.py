"""Tells a file's format from its content. Its name only settles a doubt."""

import csv
import re
from itertools import chain, islice

from django.utils.translation import gettext as _

from core.errors import InputError
from core.files.encodings import marked_encoding
from core.files.sources import Source
from core.files.tables import split_table
from thesaurus.formats import solr, wordnet
from thesaurus.formats.table_headings import LEVEL, Column, find_headings
from thesaurus.formats.table_layouts import Row

FORMATS = ("turtle", "rdfxml", "jsonld", "table", "solr", "mesh", "plos", "wordnet")

_SAMPLE_BYTES = 64 * 1024
_LEADING_COMMENTS = re.compile(r"(?:\s*+#[^\r\n]*+)*+\s*+")
_TURTLE = re.compile(
    r"@prefix\s|@base\s|(?i:prefix\s+\S*:\s*<|base\s+<)"
    r"|(<[^\s<>]*>|_:\S+|\[\s*\]?)\s*(a\s+)?<\w+:[^\s<>]*[/#:][^\s<>]*>"
)
_XML = re.compile(r"<(\?xml|!--|!DOCTYPE|[^\W\d][\w.:-]*(\s*/?>\s*<|\s+[\w.:-]+\s*=))")
_DTD = re.compile(r"<!(ELEMENT|ENTITY|ATTLIST)\s")
_JSON = re.compile(r'(\[\s*)?\{\s*["}]|\[\s*["\]]')
_TABLE_ENDINGS = (".csv", ".tsv", ".tab")


def markup_format(source: Source) -> str | None:
    """`turtle` or `xml`, which show in the first bytes."""
    with source.path.open("rb") as file:
        sample = file.read(_SAMPLE_BYTES)
    start = sample.decode(marked_encoding(sample) or "utf-8", "replace").lstrip("\ufeff")
    start = _LEADING_COMMENTS.sub("", start, count=1)
    if _DTD.match(re.sub(r"(?s)<!--.*?-->|<\?.*?\?>", "", start[:8000]).lstrip()):
        raise InputError(_("This is a DTD, not a thesaurus. Import the XML file that uses it."))
    if _TURTLE.match(start):
        return "turtle"
    return "xml" if _XML.match(start) else None


def text_format(name: str, text: str) -> str:
    if _JSON.match(text.lstrip()):
        return "jsonld"
    if wordnet.SYNSET_LINE.search(text, 0, _SAMPLE_BYTES):
        return "wordnet"
    if name.lower().endswith((".ttl", ".nt", ".n3")):
        return "turtle"
    lines = [line for _number, line in islice(solr.rule_lines(text), 200)]
    if not lines or text.startswith(solr.HEADER):
        return "solr"
    is_one_way = any(re.fullmatch(r'[^"\t]*=>[^"\t]*', line) for line in lines)
    if _has_headings(lines) or (name.lower().endswith(_TABLE_ENDINGS) and not is_one_way):
        return "table"
    if lines[0].startswith("sep=") or sum(map(_is_table_row, lines)) > len(lines) / 2:
        return "table"
    rules = [list(chain(*solr.split_rule(line))) for line in lines]
    lists = sum(len(terms) > 1 and max(len(term.split()) for term in terms) < 9 for terms in rules)
    if lists >= len(lines) / 2 or is_one_way:
        return "solr"
    if find_headings([lines[:1]]):
        return "table"
    raise InputError(
        _(
            "This is not SKOS, a table with headings, a Solr synonym list, MeSH, TermInfo XML or "
            "WordNet. If it is, name it with the option “format”."
        )
    )


def _is_table_row(line: str) -> bool:
    return bool(re.search(r'","', line) or ("," not in line and re.search(r"\S *[\t;] *\S", line)))


def _has_headings(lines: list[str]) -> bool:
    """`name, label` is a synonym rule: headings name different things, and come first."""
    widths = {line.count(",") for line in lines if '"' not in line}
    if ", " in lines[0] and max(widths, default=0) > lines[0].count(",") > 0:
        return False
    if _heading_delimiter(lines[0]):
        return True
    rows = [row.cells for row in split_table("\n".join(lines[:20]).replace('"', ""))]
    found = find_headings(rows)
    if not found or any(all(row[:2]) and len(row) > 1 for row in rows[: found[0]]):
        return False
    return _names_several_things(found[1])


def _heading_delimiter(line: str) -> str | None:
    for delimiter in ",;\t":
        found = find_headings(list(csv.reader([line[:_SAMPLE_BYTES]], delimiter=delimiter)))
        if found and _names_several_things(found[1]):
            return delimiter
    return None


def _names_several_things(columns: list[Column]) -> bool:
    kinds = {(column.role, column.language) for column in columns if column.role}
    return len(kinds) > 1 or any(role == LEVEL for role, _language in kinds)


def split_rows(text: str) -> list[Row]:
    """Headings in the first line settle the delimiter, whatever lists the cells below hold."""
    delimiter = _heading_delimiter(text[:_SAMPLE_BYTES].partition("\n")[0])
    if not delimiter:
        return [(row.line, row.cells) for row in split_table(text)]
    try:
        return [(row.line - 1, row.cells) for row in split_table(f"sep={delimiter}\n{text}")]
    except InputError as error:
        error.line = error.line and error.line - 1
        raise
