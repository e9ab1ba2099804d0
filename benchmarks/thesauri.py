import os
from functools import partial

from benchmarks.asking import milliseconds
from benchmarks.processes import peak_megabytes
from thesaurus.exchange.importer import import_thesaurus
from thesaurus.models import Concept


def measure_import(path: str) -> dict[str, float]:
    """In this process, so that its start does not flatter the ratio of two imports."""
    with peak_megabytes(os.getpid()) as peak:
        seconds = milliseconds(partial(import_thesaurus, path)) / 1000
    return {"seconds": seconds, "peak": max(peak), "concepts": Concept.objects.count()}
