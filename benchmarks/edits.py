"""What an edit costs, and what many of them do to search."""

import random
from collections.abc import Iterator
from functools import partial
from itertools import count, islice
from pathlib import Path
from statistics import geometric_mean, median

from benchmarks import workloads
from benchmarks.asking import keywords, milliseconds, visitor, warm_median
from benchmarks.queries import xpath
from documents.editing.elements import edit_document
from documents.importer import ImportOptions, import_paths
from documents.models import Document
from search.index.corpus import open_corpus

INSERTS = 21
_numbers = count()


def _paragraphs(document: Document, limit: int) -> list[int]:
    hits = xpath("//body//p", document=document.pk, limit=limit)["results"]
    return [hit["element"] for hit in hits]


def _places(documents: int, each: int) -> list[tuple[Document, int]]:
    chance = random.Random(0)
    chosen = chance.sample(list(Document.objects.all()), documents)
    return [(document, element) for document in chosen for element in _paragraphs(document, each)]


def _insert(document: Document, element: int) -> str:
    xml, word = workloads.paragraph(next(_numbers))
    edit_document(document, "insert_after", element, xml)
    return word


def _insert_and_find(document: Document, element: int) -> None:
    if keywords(_insert(document, element))["count"] != 1:
        raise RuntimeError("The inserted paragraph was not found.")


def insert_times() -> Iterator[float]:
    """Each into another article."""
    keywords("warm")
    for part in open_corpus(visitor()):
        part.view.cards()  # As a server has them open.
    for place in _places(200, 1):
        yield milliseconds(partial(_insert_and_find, *place))


def measure_insert() -> float:
    return median(islice(insert_times(), INSERTS))


def measure_wear(edits: int) -> dict[str, float]:
    def search_time() -> float:
        return geometric_mean(warm_median(partial(keywords, query)) for query in workloads.KEYWORDS)

    before = search_time()
    for place in random.Random(1).choices(_places(400, 20), k=edits):
        _insert(*place)
    return {"before": before, "after": search_time()}


def measure_sizes(small: str, large: str) -> list[float]:
    """An insert into each of two files."""
    times = []
    for path in map(Path, (small, large)):
        [result] = import_paths([path], ImportOptions(collection=path.name)).files
        document = Document.objects.get(pk=result.document)
        elements = random.Random(2).choices(_paragraphs(document, 1000), k=INSERTS)
        times.append(median(milliseconds(partial(_insert, document, one)) for one in elements))
    return times
