"""WordNet's database files (`man 5 wndb`). A synset is a concept, named by its first word."""

import hashlib
import re
from collections import Counter
from pathlib import Path

from django.utils.translation import gettext as _

from core.errors import InputError
from core.files.sources import open_source
from core.files.text import read_text
from thesaurus.formats.file import SAMPLE_BYTES, ThesaurusFile
from thesaurus.formats.format import Fit, Format
from thesaurus.formats.vocabulary import (
    PREFERRED,
    SYNONYM,
    NoteEntry,
    TermEntry,
    Vocabulary,
    note_text,
    term_text,
)

DATA_FILES = ("data.noun", "data.verb", "data.adj", "data.adv")
URI_START = "urn:wordnet:"
_SYNSET_LINE = re.compile(r"^\d{8} \d\d [nvasr] [0-9a-f]{2} ", re.MULTILINE)
_HYPERNYMS, _HYPONYMS = {"@", "@i"}, {"~", "~i"}
# Similar to, see also, and verb group.
_RELATED = {"&", "^", "$"}
_UNUSED = {
    "!": "antonym",
    "#": "holonym",
    "%": "meronym",
    "+": "derivation",
    "=": "attribute",
    "*": "entailment",
    ">": "cause",
    "<": "participle",
    "\\": "pertainym",
    ";": "domain",
    "-": "domain",
}
_POSITION_MARK = re.compile(r"\((a|p|ip)\)$")
_VERSION = re.compile(r"WordNet (\d+(?:\.\d+)*)")
_DERIVED = re.compile(r"(?:Open )?English Wordnet(?: \d{4})?", re.IGNORECASE)


def data_files(folder: Path) -> list[Path]:
    if (folder / "dict").is_dir():
        folder = folder / "dict"
    paths = [folder / name for name in DATA_FILES if (folder / name).is_file()]
    if not paths:
        raise InputError(_("This folder has no data.noun, so it is not WordNet's. Name one file."))
    return paths


def _fits(file: ThesaurusFile) -> Fit:
    return Fit.of(file.folder or _SYNSET_LINE.search(file.start, 0, SAMPLE_BYTES))


def _texts(file: ThesaurusFile) -> dict[str, str]:
    if file.folder is None:
        return {file.source.name: file.text}
    texts = {}
    for path in data_files(file.folder):
        with open_source(path) as source:
            texts[path.name] = read_text(source, file.options.encoding)[0]
    return texts


def _edition(texts: list[str]) -> tuple[str, str]:
    """Its title, and the start of its URIs. Synsets are numbered by their place in the file, so
    anew in each edition."""
    notice = "\n".join(re.findall(r"^  .*", texts[0][:10_000], re.MULTILINE))
    stated, derived = _VERSION.search(notice), _DERIVED.search(notice)
    if stated and not derived:
        return stated[0], f"{URI_START}{stated[1]}:"
    # Other wordnets repeat Princeton's notice, and do not always renew their own.
    digest = hashlib.blake2s(digest_size=4)
    for text in texts:
        digest.update(text.encode())
    title = max(_DERIVED.findall(notice), key=len, default="WordNet")
    return title, f"{URI_START}{digest.hexdigest()}:"


def read_wordnet(file: ThesaurusFile) -> Vocabulary:
    texts = _texts(file)
    title, prefix = _edition(list(texts.values()))
    vocabulary = Vocabulary(title=title)
    unused: Counter[str] = Counter()
    for name, text in texts.items():
        for number, line in enumerate(text.split("\n"), 1):
            if not line.strip() or line.startswith("  "):
                continue
            try:
                _read_synset(line, prefix, vocabulary, unused)
            except (ValueError, IndexError) as error:
                raise InputError(_("This is not a WordNet synset."), name, number) from error
    concepts, warnings = vocabulary.concepts, vocabulary.warnings
    for entry in concepts.values():
        for uris in entry.broader, entry.related:
            for uri in [uri for uri in uris if uri not in concepts]:
                warnings.add(_("Relations to concepts that the file lacks were left out"), uri)
                uris.remove(uri)
    for kind, count in unused.most_common():
        warnings.add(_("Kinds of relation that are not used"), f"{kind} × {count}")
    return vocabulary


def _read_synset(line: str, prefix: str, vocabulary: Vocabulary, unused: Counter[str]) -> None:
    head, _bar, gloss = line.partition(" | ")
    fields = head.split()
    entry = vocabulary.concept(_uri(prefix, fields[0], fields[2]))
    words_end = 4 + 2 * int(fields[3], 16)
    texts = dict.fromkeys(
        term_text(_POSITION_MARK.sub("", word).replace("_", " ")) for word in fields[4:words_end:2]
    )
    entry.terms = [
        TermEntry(text, "en", SYNONYM if place else PREFERRED) for place, text in enumerate(texts)
    ]
    entry.notes = [NoteEntry("definition", "en", note_text(gloss))]
    for start in range(words_end + 1, words_end + 1 + 4 * int(fields[words_end]), 4):
        symbol, offset, part_of_speech, _words = fields[start : start + 4]
        if symbol in _HYPERNYMS:
            entry.broader.append(_uri(prefix, offset, part_of_speech))
        elif symbol in _RELATED:
            entry.related.append(_uri(prefix, offset, part_of_speech))
        elif symbol not in _HYPONYMS:
            unused[_UNUSED.get(symbol[0], symbol)] += 1


def _uri(prefix: str, offset: str, part_of_speech: str) -> str:
    # Satellite adjectives (s) are in the adjectives' file, and pointers call them a.
    return f"{prefix}{int(offset):08}-{'nvaar'['nvasr'.index(part_of_speech)]}"


# It knows so many senses of each word that it would flood a search.
FORMAT = Format("wordnet", "WordNet", (), _fits, read_wordnet, expands_by_default=False)
