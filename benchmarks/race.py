"""The import and the query sets, on which Dodi and BaseX take turns.

So a slow spell of the machine falls on all of them alike.
"""

from collections import defaultdict
from pathlib import Path
from statistics import median
from typing import Any

from benchmarks.basex import Peer
from benchmarks.first_answers import ROUNDS, Answers, ask_a_new_server, median_answers
from benchmarks.processes import Store
from tests.postgresql import cluster


def measure_race(articles: Path, scratch: Path) -> dict[str, dict[str, Any]]:
    seconds: dict[str, list[float]] = defaultdict(list)
    answers: dict[str, list[Answers]] = defaultdict(list)

    def run_dodi(side: str, store: Store) -> None:
        store.command("migrate")
        seconds[side].append(store.command("import_documents", articles)["seconds"])
        answers[side].append(ask_a_new_server(store))

    warm = Peer(scratch / "race-basex")
    with warm.process:
        warm.create(articles)
        warm.ask_sets()
        for number in range(ROUNDS):
            new = Peer(scratch / f"race-basex-{number}")
            with new.process:
                seconds["basex"].append(new.create(articles))
            run_dodi("sqlite", Store(scratch / f"race-sqlite-{number}"))
            answers["basex"].append(warm.ask_sets())
            with cluster(settings="") as running:
                run_dodi("postgresql", Store(scratch / f"race-postgresql-{number}", running.url))
    return {
        side: {"seconds": median(seconds[side]), "sets": median_answers(answers[side])}
        for side in seconds
    }
