"""Suggested subjects beside Annif's. Both are trained by command, and asked over Annif's API."""

import csv
import json
import shutil
import subprocess
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from http.client import HTTPConnection
from pathlib import Path
from random import Random
from statistics import fmean, median
from typing import Any
from urllib.parse import quote, urlencode

from lxml import etree

from benchmarks.processes import Store, peak_megabytes
from benchmarks.serving import running_server
from tests.postgresql import free_port

Texts = list[tuple[str, set[str]]]
LARGE_TEXTS = 5_000
_COMMON = "language=en\nvocab=headings\nanalyzer=snowball(english)\nlimit=100\n"
# The best of the ensembles counts.
ENSEMBLES = {f"ensemble-{share}": f"omikuji:{share},mllm:1" for share in (1, 2, 4, 8)}
PROJECTS = {
    "omikuji": "backend=omikuji\nngram=2\nmin_df=2\ncluster_balanced=False\ncluster_k=100\n"
    "max_depth=3",
    "mllm": "backend=mllm",
    **{name: f"backend=ensemble\nsources={sources}" for name, sources in ENSEMBLES.items()},
}


def measure_subjects(folder: Path, stores: tuple[Store, Store], scratch: Path) -> dict[str, Any]:
    """`folder` holds the unpacked Cystic Fibrosis collection."""
    if not shutil.which("annif"):
        raise RuntimeError("This needs `annif` on the PATH; docs/benchmarks.md says how.")
    earlier = [text for year in range(74, 79) for text in _records(folder, year)]
    latest = _records(folder, 79)
    headings = sorted({uri for _text, uris in earlier + latest for uri in uris})
    figures = {}
    corpora = {"judged": earlier, "large": _mixed(earlier + latest)}
    for (name, texts), store in zip(corpora.items(), stores, strict=True):
        work = scratch / f"subjects-{name}"
        work.mkdir()
        lines = (f"{text}\t{' '.join(f'<{uri}>' for uri in uris)}\n" for text, uris in texts)
        (work / "train.tsv").write_text("".join(lines))
        with (work / "headings.csv").open("w", newline="") as file:
            rows = [(uri, uri.rpartition("/")[2].replace("-", " ").lower()) for uri in headings]
            csv.writer(file).writerows([("uri", "label_en"), *rows])
        figures[name] = {"ours": _dodi(store, work, latest), "peer": _annif(work, latest)}
    return figures | {"headings": len(headings)}


def _records(folder: Path, year: int) -> Texts:
    found = []
    for record in etree.parse(next(folder.rglob(f"cf{year}.xml"))).iter("RECORD"):
        parts = record.findtext("TITLE"), record.findtext("ABSTRACT") or record.findtext("EXTRACT")
        topics = {topic.text.partition(":")[0].strip() for topic in record.iter("TOPIC")}
        uris = {f"https://example.org/{quote(topic)}" for topic in topics}
        found.append((" ".join(" ".join(filter(None, parts)).split()), uris))
    return [(text, uris) for text, uris in found if uris]


def _mixed(records: Texts) -> Texts:
    """Made-up texts for timing: half the sentences and headings of each of two records."""
    random = Random(1)

    def half(things: list[str]) -> list[str]:
        return random.sample(things, (len(things) + 1) // 2)

    pairs = (random.sample(records, 2) for _ in range(LARGE_TEXTS))
    return [
        (
            ". ".join(part for text, _uris in pair for part in half(text.split(". "))),
            {uri for _text, uris in pair for uri in half(sorted(uris))},
        )
        for pair in pairs
    ]


def _dodi(store: Store, work: Path, asked: Texts) -> dict[str, float]:
    store.command("import_thesaurus", work / "headings.csv", "--name", "headings")
    trained = store.command("train_subjects", "headings", "--corpus", work / "train.tsv")
    with running_server(store) as (port, _pid):
        return trained | _ask(port, "/annif/v1/projects/headings", asked)


def _annif(work: Path, asked: Texts) -> dict[str, float]:
    sections = (f"[{name}]\nname={name}\n{_COMMON}{own}\n" for name, own in PROJECTS.items())
    (work / "projects.cfg").write_text("\n".join(sections))
    with _running(work, "load-vocab", "headings", "headings.csv") as loading:
        loading.wait()
    start, peaks = time.perf_counter(), []
    for project in ("omikuji", "mllm"):
        with _running(work, "train", project, "train.tsv") as run, peak_megabytes(run.pid) as peak:
            if run.wait():
                raise RuntimeError(f"annif train {project} failed.")
        peaks += peak
    trained = {"seconds": time.perf_counter() - start, "peak": max(peaks)}
    port = free_port()
    with _running(work, "run", "--host", "127.0.0.1", "--port", str(port)) as server:
        while server.poll() is None:
            with suppress(ConnectionError):
                answers = [_ask(port, f"/v1/projects/{name}", asked) for name in ENSEMBLES]
                return trained | max(answers, key=lambda figures: figures["f1"])
            time.sleep(0.5)
    raise RuntimeError("annif run failed.")


@contextmanager
def _running(work: Path, *arguments: str) -> Iterator[subprocess.Popen[bytes]]:
    with (work / "annif.log").open("a") as log:
        process = subprocess.Popen(["annif", *arguments], cwd=work, stdout=log, stderr=log)
    try:
        yield process
    finally:
        process.terminate()
        process.wait()


def _ask(port: int, project: str, asked: Texts) -> dict[str, float]:
    scores, times = [], []
    headers = {"Content-Type": "application/x-www-form-urlencoded"}
    with closing(HTTPConnection("127.0.0.1", port)) as connection:
        for text, right in asked:
            start = time.perf_counter()
            body = urlencode({"text": text, "limit": 5}).encode()
            connection.request("POST", f"{project}/suggest", body, headers)
            found = {result["uri"] for result in json.load(connection.getresponse())["results"]}
            times.append((time.perf_counter() - start) * 1000)
            scores.append(2 * len(found & right) / (len(found) + len(right)))
    return {"f1": fmean(scores), "ms": median(times)}
