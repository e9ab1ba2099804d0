"""What a second import costs, against the first."""

import re
from collections.abc import Callable
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

from core.files.sources import open_source
from documents.importer import ImportOptions, import_paths

ROUNDS = 5


def measure_second_imports(
    *files: str, clock: Callable[[], float] = perf_counter
) -> dict[str, list[float]]:
    """Milliseconds for the first and the second import of each file, which take turns."""
    figures = {}
    for file in map(Path, files):
        with open_source(file) as source, TemporaryDirectory() as folder:
            first, copy = source.path.read_bytes(), Path(folder, source.name)
            ends = [found.start() for found in re.finditer(b"</p>", first)]
            middle = ends[len(ends) // 2]
            versions = {"imported": first, "replaced": first[:middle] + b" New." + first[middle:]}
            times: dict[str, list[float]] = {outcome: [] for outcome in versions}
            for number in range(ROUNDS):
                for outcome, content in versions.items():
                    copy.write_bytes(content)
                    start = clock()
                    [result] = import_paths([copy], ImportOptions(f"round {number}")).files
                    times[outcome].append((clock() - start) * 1000)
                    if result.outcome != outcome:
                        raise RuntimeError(f"{file} was {result.outcome}.")
        figures[source.name] = list(map(median, times.values()))
    return figures
