"""The paths that a reader can see, with their counts."""

from collections import Counter
from typing import Any

import numpy as np

from core.arrays import Ints
from core.database import snapshot
from documents.access.rules import Access
from search.index.corpus import Part, open_corpus
from search.index.view import View
from search.xpath.paths import PathTable


def list_paths(parameters: dict[str, Any], access: Access) -> dict[str, Any]:
    """Answers what `PathParameters.read` returned. Roots come first, then common paths."""
    wanted = parameters["contains"].casefold()
    elements: Counter[str] = Counter()
    documents: Counter[str] = Counter()
    with snapshot():
        for part in open_corpus(access, *map(parameters.get, ("collection", "document", "node"))):
            counts = (column.tolist() for column in _counts(part))
            for path, many, spread in zip(part.view.derived(_spelt), *counts, strict=True):
                if many and wanted in path.casefold():
                    elements[path] += many
                    documents[path] += spread
    ordered = sorted(
        elements, key=lambda path: (path.count("/") > 1, -documents[path], path.replace("/", "\0"))
    )
    page = ordered[parameters["offset"] :][: parameters["limit"]]
    return {
        "count": len(ordered),
        "results": [
            {"path": path, "elements": elements[path], "documents": documents[path]}
            for path in page
        ],
    }


def _counts(part: Part) -> tuple[Ints, Ints]:
    table = part.view.derived(PathTable)
    if part.is_whole:
        return table.element_counts, table.document_counts
    # Any narrower part lies within one document.
    counts = np.bincount(table.path_of[part.low : part.high], minlength=len(table.name))
    return counts, np.sign(counts)


def _spelt(view: View) -> list[str]:
    table, names = view.derived(PathTable), view.skeleton.names
    paths: list[str] = []
    for parent, name in zip(table.parent.tolist(), table.name.tolist(), strict=True):
        paths.append(f"{paths[parent] if parent >= 0 else ''}/{names[name]}")
    return paths
