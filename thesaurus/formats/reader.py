"""Reads a thesaurus file of any format."""

import re
from heapq import nlargest
from pathlib import Path

from django.utils.translation import gettext as _

from core.errors import InputError
from core.files import archives
from core.files.sources import open_source
from core.processes.scratch import scratch_folder
from thesaurus.formats import wordnet
from thesaurus.formats.file import Options, ThesaurusFile
from thesaurus.formats.format import Format
from thesaurus.formats.registry import IMPORT_FORMATS, detect_format
from thesaurus.formats.rules import tidy
from thesaurus.formats.vocabulary import Entry, Vocabulary

_OF_WORKBOOKS = ("[Content_Types].xml", "META-INF/manifest.xml")


def read_thesaurus(path: Path, options: Options) -> tuple[Format, Vocabulary]:
    """The format and the content of a file, an archive or WordNet's folder."""
    with archives.blaming(path.name):
        if path.is_file() and _is_archive(path):
            with scratch_folder() as scratch:
                return read_thesaurus(_unpacked(path, Path(scratch)), options)
        folder = path if path.is_dir() else None
        with open_source(wordnet.data_files(folder)[0] if folder else path) as source:
            file = ThesaurusFile(source, options, folder)
            format = IMPORT_FORMATS[options.format] if options.format else detect_format(file)
            assert format.read is not None
            vocabulary = format.read(file)
        if not vocabulary.concepts:
            raise InputError(_("The file holds no concept."))
    for warning in file.warnings:
        vocabulary.warnings.add(warning)
    tidy(vocabulary)
    if vocabulary.guess:
        # Those with the most to show.
        for entry in nlargest(3, vocabulary.concepts.values(), key=_richness):
            vocabulary.warnings.add(vocabulary.guess, _sample(entry, vocabulary))
    return format, vocabulary


def _richness(entry: Entry) -> int:
    return (len(entry.terms) > 1) + bool(entry.broader)


def _sample(entry: Entry, vocabulary: Vocabulary) -> str:
    parts = {
        _("synonyms"): [term.text for term in entry.terms[1:4]],
        _("broader"): [vocabulary.concepts[uri].name for uri in entry.broader[:3]],
    }
    told = ", ".join(f"{name}: {' | '.join(texts)}" for name, texts in parts.items() if texts)
    return f"“{entry.name}” ({told})" if told else f"“{entry.name}”"


def _is_archive(path: Path) -> bool:
    """A workbook is a zip file too, under whatever name."""
    if not archives.is_archive(path):
        return False
    members = archives.members(path, archives.Allowance(path.stat().st_size))
    return not archives.is_zip(path) or all(each.name not in _OF_WORKBOOKS for each in members)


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
