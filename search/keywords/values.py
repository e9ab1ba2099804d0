"""All the values of one field among a search's hits: to search among them, or from A to Z."""

from typing import Any

import numpy as np

from core.database import snapshot
from documents.access.rules import Access
from documents.fields.names import shown_value
from search.index.fields.catalogue import filing_key
from search.index.fields.subjects import concepts_of
from search.keywords.facets import commonest_first, describe_values
from search.keywords.service import tally_hits
from thesaurus.concepts.alphabet import DIGITS, OTHER, heading_of


def list_values(parameters: dict[str, Any], access: Access) -> dict[str, Any]:
    """Answers what `ValueParameters.read` returned."""
    name, offset = parameters["field"], parameters["offset"]
    with snapshot():
        catalogue, counts = tally_hits(parameters, access).values()
        fields = [field for field, numbers in catalogue.fields.items() if counts[numbers].any()]
        numbers = catalogue.fields.get(name, slice(0, 0))
        found = np.sort(commonest_first(counts, numbers, len(counts))).tolist()
        if words := [word.casefold() for word in parameters["contains"].split()]:
            found = [at for at in found if _holds(shown_value(name, catalogue.texts[at]), words)]
        letters = [heading_of(catalogue.filing_keys[at][:1] or "?") for at in found]
        if letter := parameters["letter"].upper():
            found = [at for at, own in zip(found, letters, strict=True) if own == letter]
        chosen = np.array(found, dtype=np.intp)
        if parameters["order"] == "count":
            chosen = chosen[(-counts[chosen]).argsort(kind="stable")]
        page = chosen[offset : offset + parameters["limit"]]
        results = describe_values(name, catalogue, page, counts)
        if name == "subject":
            concepts = concepts_of((value["value"] for value in results), access)
            results = [value | {"concept": concepts.get(value["value"])} for value in results]
    return {
        "count": len(found),
        "results": results,
        "letters": sorted(set(letters), key=lambda one: (one == OTHER, one == DIGITS, one)),
        "fields": fields,
    }


def _holds(text: str, words: list[str]) -> bool:
    """With its accents or without."""
    forms = f"{text.casefold()} {filing_key(text)}"
    return all(word in forms for word in words)
