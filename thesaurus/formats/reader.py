"""Reads a thesaurus file of any format."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain
from pathlib import Path

from django.utils.translation import gettext as _
from lxml import etree
from pyoxigraph import RdfFormat

from core import limits
from core.errors import InputError
from core.files import archives
from core.files.sources import Source, open_source
from core.files.tables import is_spreadsheet, read_table
from core.files.text import read_text
from core.processes.scratch import scratch_folder
from documents.parsers.reader import XmlReader
from thesaurus.formats import depth_limits, mesh, plos, rdf, solr, wordnet
from thesaurus.formats.detection import markup_format, split_rows, text_format
from thesaurus.formats.rules import tidy
from thesaurus.formats.skos import read_skos
from thesaurus.formats.table import read_rows
from thesaurus.formats.vocabulary import Vocabulary, Warnings

_XML_FORMATS = ("xml", "rdfxml", "mesh", "plos")
_STEP_BYTES = 4 * limits.MB


@dataclass(frozen=True)
class Options:
    format: str | None = None
    repair: bool = False
    encoding: str | None = None
    language: str = ""  # For terms and notes that state none.


def read_thesaurus(path: Path, options: Options) -> tuple[str, Vocabulary]:
    """The format and the content of a file, an archive or WordNet's folder."""
    with archives.blaming(path.name):
        if path.is_dir():
            format, vocabulary = "wordnet", _read_wordnet(path, options)
        elif path.is_file() and _is_archive(path):
            with scratch_folder() as scratch:
                return read_thesaurus(_unpacked(path, Path(scratch)), options)
        else:
            with open_source(path) as source:
                format, vocabulary = _read_source(source, options)
        if not vocabulary.concepts:
            raise InputError(_("The file holds no concept."))
    tidy(vocabulary)
    return format, vocabulary


def _is_archive(path: Path) -> bool:
    """An XLSX file under another name is a zip file too."""
    if not archives.is_archive(path):
        return False
    members = archives.members(path, archives.Allowance(path.stat().st_size))
    return not archives.is_zip(path) or all(each.name != "[Content_Types].xml" for each in members)


def _unpacked(path: Path, folder: Path) -> Path:
    """The archive's one thesaurus file, or a folder with its WordNet files."""
    allowance = archives.Allowance(path.stat().st_size)
    found = []
    for member in archives.members(path, allowance):
        name = re.sub(r"[\0-\x1f]", "", re.split(r"[/\\]", member.name)[-1])[-60:]
        if member.content and name and not name.startswith("."):
            allowance.write(member.content, folder / name)
            found.append(name)
    if set(found) & set(wordnet.DATA_FILES):
        return folder
    beside = re.compile(r"(readme|licen[cs]e|copying).*|.*\.(dtd|ent|md|pdf|html?)", re.IGNORECASE)
    files = [name for name in found if not beside.fullmatch(name)]
    if len(files) != 1 or _is_archive(folder / files[0]):
        raise InputError(_("An archive must hold one thesaurus file, or WordNet's data files."))
    return folder / files[0]


def _read_wordnet(folder: Path, options: Options) -> Vocabulary:
    if (folder / "dict").is_dir():
        folder = folder / "dict"
    paths = [folder / name for name in wordnet.DATA_FILES if (folder / name).is_file()]
    if not paths:
        raise InputError(_("This folder has no data.noun, so it is not WordNet's. Name one file."))

    def files() -> Iterator[tuple[str, str]]:
        for path in paths:
            with open_source(path) as source:
                yield path.name, read_text(source, options.encoding)[0]

    return wordnet.read_wordnet(files())


def _read_source(source: Source, options: Options) -> tuple[str, Vocabulary]:
    format = options.format or markup_format(source)
    if format in _XML_FORMATS:
        reader = XmlReader(source, options.repair)
        format, vocabulary = _read_xml(reader, options)
        notes = reader.warnings
    elif is_spreadsheet(source):
        table = read_table(source, options.encoding)
        rows = [(row.line, row.cells) for row in table.rows]
        format, vocabulary, notes = "table", read_rows(rows, options.language), table.warnings
    else:
        text, notes = read_text(source, options.encoding)
        format = format or text_format(source.name, text)
        vocabulary = _read_text(text, source.name, replace(options, format=format))
    for note in notes:
        vocabulary.warnings.add(note)
    return format, vocabulary


def _read_text(text: str, name: str, options: Options) -> Vocabulary:
    if options.format == "solr":
        return solr.read_solr(text, options.language)
    if options.format == "wordnet":
        return wordnet.read_wordnet([(name, text)])
    if options.format == "table":
        return read_rows(split_rows(text), options.language)
    if options.format == "jsonld":
        depth_limits.check_json_ld(text)
        return _read_rdf(iter([(text, None)]), RdfFormat.JSON_LD, options)
    depth_limits.check_turtle(text)
    return _read_rdf(iter([(text, None)]), RdfFormat.TURTLE, options)


def _read_rdf(
    partitions: Iterator[rdf.DecodedPartition], syntax: RdfFormat, options: Options
) -> Vocabulary:
    warnings = Warnings()
    graph = rdf.read_graph(partitions, syntax, warnings, options.repair)
    return read_skos(graph, warnings, options.language)


def _read_xml(reader: XmlReader, options: Options) -> tuple[str, Vocabulary]:
    children = _finished_children(reader)
    first = next(children, None)
    if first is None:
        raise InputError(_("The file holds no concept."))
    root, records = first.getparent(), chain([first], children)
    rdf_namespace = rdf.PREFIXES["rdf"]
    if root.tag == f"{{{rdf_namespace}}}RDF":
        return "rdfxml", _read_rdf(rdf.xml_pieces(records), RdfFormat.RDF_XML, options)
    if options.format == "rdfxml" or any(rdf_namespace in name for name in root.attrib):
        return "rdfxml", _read_rdf(rdf.xml_pieces([reader.read()]), RdfFormat.RDF_XML, options)
    for format, tag, read in (
        ("mesh", mesh.RECORD, mesh.read_mesh),
        ("plos", plos.RECORD, plos.read_plos),
    ):
        tag = f"{{*}}{tag}"
        if options.format == format or next(root.iter(tag), None) is not None:
            found = (record for child in records for record in child.iter(tag))
            return format, read(found, options.language)
    if etree.QName(root).namespace == rdf.PREFIXES["owl"]:
        raise InputError(
            _("This is an OWL ontology with no SKOS concept. Convert it to SKOS first.")
        )
    raise InputError(
        _("XML with the root <%s> is not RDF, MeSH descriptors or TermInfo records.")
        % etree.QName(root).localname,
        line=root.sourceline,
    )


def _finished_children(reader: XmlReader) -> Iterator[etree._Element]:
    """Each is dropped once it has been read, so that a large file needs little memory."""
    for root, is_finished in reader.grow(_STEP_BYTES):
        count = len(root) if is_finished else max(len(root) - 1, 0)
        yield from (child for child in root[:count] if isinstance(child.tag, str))
        del root[:count]
