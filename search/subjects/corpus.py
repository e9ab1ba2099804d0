"""Training texts in Annif's format: on each line a text, a tab, and `<uri> <uri>`."""

import re
from pathlib import Path

from django.utils.translation import gettext as _

from core import limits
from core.errors import InputError, LimitError
from core.files.sources import open_source
from core.files.text import read_text
from search.subjects.vocabulary import SubjectVocabulary


def read_corpus(
    path: Path, vocabulary: SubjectVocabulary
) -> tuple[list[tuple[str, frozenset[int]]], list[str]]:
    """The texts with their concepts, and warnings."""
    with open_source(path) as source:
        content, warnings = read_text(source)
    texts = []
    unknown: dict[str, int] = {}
    for number, line in enumerate(content.split("\n"), 1):
        if not line.strip():
            continue
        text, tab, listed = line.rstrip("\t ").partition("\t")
        uris = re.findall(r"<([^<>]+)>", listed) or listed.strip('"').split()
        if not (tab and uris):
            cause = _("A line has a text, a tab, and the subjects' URIs, each in < and >.")
            raise InputError(cause, path.name, number)
        if len(text) > limits.SUBJECT_TEXT_LENGTH:
            raise LimitError(text_too_long(), path.name, number)
        for uri in set(uris) - vocabulary.by_uri.keys():
            unknown.setdefault(uri, number)
        if concepts := frozenset(filter(None, map(vocabulary.by_uri.get, uris))):
            texts.append((text, concepts))
    for uri, number in list(unknown.items())[:1]:
        facts = {"count": len(unknown), "name": vocabulary.thesaurus.name, "uri": uri}
        cause = _("URIs that “%(name)s” lacks: %(count)d, such as <%(uri)s>.") % facts
        fault = InputError(cause, path.name, number)
        if not texts:
            raise fault
        warnings.append(f"{fault} " + _("They were left out."))
    return texts, warnings


def text_too_long() -> str:
    return _("The text is longer than the limit of %d characters.") % limits.SUBJECT_TEXT_LENGTH
