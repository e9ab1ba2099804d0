"""Writes tagged text: a record for each concept, then a USE record for each synonym."""

import re
from collections.abc import Iterator

from thesaurus.formats import table_headings as headings
from thesaurus.formats.links import BROADER, NARROWER, RELATED
from thesaurus.formats.table_writer import concept_cells, unique_names
from thesaurus.formats.vocabulary import PREFERRED, SYNONYM, Vocabulary

_TAGS = {
    PREFERRED: "PT",
    SYNONYM: "UF",
    BROADER: "BT",
    NARROWER: "NT",
    RELATED: "RT",
    "scopeNote": "SN",
    "definition": "DEF",
    "historyNote": "HN",
    headings.LANGUAGE: "LANG",
}


def write(vocabulary: Vocabulary) -> Iterator[bytes]:
    names, narrower = unique_names(vocabulary), vocabulary.narrower()
    for uri, entry in vocabulary.concepts.items():
        cells = concept_cells(entry, names)
        cells[NARROWER, ""] = [names[other] for other in narrower.get(uri, [])]
        preferred = [term.text for term in entry.terms if term.kind == PREFERRED]
        languages = {it.language for it in entry.terms} | {it.language for it in entry.notes}
        lines = [_head(preferred[0] if preferred else uri)]
        if len(languages) == 1:  # Said once, which leaves the tags as other programs know them.
            cells = {
                (role, ""): texts for (role, _tag), texts in cells.items() if role != PREFERRED
            }
            cells[headings.LANGUAGE, ""] = list(filter(None, languages))
        for (role, language), texts in cells.items():
            tag = _TAGS.get(role) or headings.HEADINGS[role].partition(",")[0]
            lines += [f"  {tag}{language and '@'}{language}: {_one_line(text)}" for text in texts]
        yield ("\n".join(lines) + "\n\n").encode()
    for uri, entry in vocabulary.concepts.items():
        for text in dict.fromkeys(term.text for term in entry.terms if term.kind == SYNONYM):
            yield f"{_head(text)}\n  USE: {names[uri]}\n\n".encode()


def _one_line(text: str) -> str:
    return " ".join(line.strip() for line in text.split("\n") if line.strip())


def _head(text: str) -> str:
    """With a tag, if it could be taken for markup."""
    return text if re.match(r"(?!BEGIN_)\w[^:=：]*$", text, re.IGNORECASE) else f"LT: {text}"
