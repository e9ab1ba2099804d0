"""Pages of a document's tree, through Django's test client."""

from functools import partial
from statistics import median

from django.test import Client

from benchmarks.asking import keywords, warm_median, warm_medians
from documents.models import Document, NodeKind

SAMPLES = 7


def measure_browsing(name: str) -> dict[str, float]:
    """The slowest reader page and tree level, over the top and nodes spread below it."""
    client = Client(headers={"Host": "localhost"})
    document = Document.objects.get(name=name)
    inner = document.nodes.exclude(dummy_id=NodeKind.LEAF).order_by("lft")
    every = max(inner.count() // SAMPLES, 1)
    nodes = [inner[at] for at in range(0, inner.count(), every)]

    def fetch(address: str) -> None:
        if client.get(address).status_code != 200:
            raise RuntimeError(f"{address} failed.")

    def times(addresses: list[str]) -> list[float]:
        return [warm_median(partial(fetch, address), 7) for address in addresses]

    reader = times([node.get_absolute_url() for node in nodes])
    levels = times([f"/documents/nodes/{node.pk}/children/" for node in nodes])
    return {"reader": max(reader), "usual reader": median(reader), "level": max(levels)}


def measure_finding_aids() -> dict[str, float]:
    """The first page of each document, and the page of its last component."""
    client, works = Client(headers={"Host": "localhost"}), {}
    for document in Document.objects.all():
        for key, page in (("top", document), ("last", document.nodes.latest("lft"))):
            works[f"{document.name} {key}"] = ask = partial(client.get, page.get_absolute_url())
            if "Box " not in ask().text:
                raise RuntimeError("The reader does not show a box.")
    return warm_medians(works)


def measure_records(last: int) -> dict[str, float]:
    """A search for the last record of a huge file, and the reader at that hit."""
    ask = partial(keywords, f"number{last}")
    [hit] = ask()["results"]
    read = partial(Client(headers={"Host": "localhost"}).get, hit["url"])
    if f"number{last}" not in read().text:
        raise RuntimeError("The reader does not show the hit.")
    return {"search": warm_median(ask), "reader": warm_median(read, 7)}
