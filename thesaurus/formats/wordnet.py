"""WordNet's database files (`man 5 wndb`). A synset is a concept, named by its first word."""

import re
from collections import Counter
from collections.abc import Iterable

from django.utils.translation import gettext as _

from core.errors import InputError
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
SYNSET_LINE = re.compile(r"^\d{8} \d\d [nvasr] [0-9a-f]{2} ", re.MULTILINE)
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


def read_wordnet(files: Iterable[tuple[str, str]]) -> Vocabulary:
    """From the name and the text of each data file."""
    vocabulary = Vocabulary()
    unused: Counter[str] = Counter()
    for name, text in files:
        stated = _VERSION.search(text, 0, 5000)
        # Synsets are numbered by their place in the file, so anew in each version.
        prefix = f"urn:wordnet:{stated[1]}:" if stated else "urn:wordnet:"
        vocabulary.title = stated[0] if stated else "WordNet"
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
