"""BaseX's side of each row, timed inside one warm JVM."""

import os
import shlex
import subprocess
from pathlib import Path
from statistics import median
from typing import Any

from benchmarks import workloads
from benchmarks.first_answers import Answers
from benchmarks.processes import folder_megabytes, peak_megabytes

JARS = os.environ.get("BASEX_CLASSPATH", "/usr/share/java/basex.jar")
OPTIONS = ["INTPARSE true", "DTD false", "CHOP false", "FTINDEX true", "STEMMING true"]
INSERTS = 3
# A query is run so often in a row, or until it has taken so long.
RUNS, ENOUGH_MS = 15, 500


class Peer:
    def __init__(self, home: Path) -> None:
        home.mkdir()
        source = Path(__file__).with_name("Peer.java")
        subprocess.run(["javac", "-cp", JARS, "-d", home, source], check=True)
        self.process = subprocess.Popen(
            ["java", "-cp", f"{JARS}{os.pathsep}{home}", f"-Dorg.basex.path={home}", "Peer"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )
        for option in OPTIONS:
            self.run(f"SET {option}")

    def create(self, articles: Path) -> float:
        """In seconds."""
        return self.run(f"CREATE DB articles {articles}")[0] / 1000

    def run(self, command: str) -> tuple[float, str]:
        assert self.process.stdin and self.process.stdout
        print(command, file=self.process.stdin, flush=True)
        time, _space, output = self.process.stdout.readline().partition(" ")
        return float(time), output.strip()

    def ask_sets(self) -> Answers:
        answers = {}
        for query in workloads.KEYWORD_SET:
            common = " intersect ".join(map(_holders, shlex.split(query)))
            answers[query] = self._ask(f"let $all := {common} return count($all except $all/..)")
        for xpath in workloads.XPATH_SET:
            found = f"let $found := db:open('articles'){xpath}"
            answers[xpath] = self._ask(
                f"{found} return (count($found), subsequence($found, 1, 10))"
            )
        return answers

    def _ask(self, xquery: str) -> tuple[float, int]:
        """Its first item is a count."""
        runs: list[tuple[float, str]] = []
        while len(runs) < RUNS and sum(ms for ms, _output in runs) < ENOUGH_MS:
            runs.append(self.run(f"XQUERY {xquery}"))
        return median(ms for ms, _output in runs), int(runs[0][1].split()[0])


def measure_basex(articles: Path, home: Path) -> dict[str, Any]:
    peer = Peer(home)
    with peer.process:
        with peak_megabytes(peer.process.pid) as peak:
            peer.create(articles)
        return {
            "version": peer.run("XQUERY db:system()//version/string()")[1],
            "import": {"peak": max(peak), "size": folder_megabytes(home / "data")},
            "insert": median(_insert(peer, number) for number in range(INSERTS)),
        }


def _holders(words: str) -> str:
    options = ", map {'mode': 'phrase'}" if " " in words else ""
    return f"ft:search('articles', '{words}'{options})/ancestor::*"


def _insert(peer: Peer, number: int) -> float:
    xml, word = workloads.paragraph(number)
    steps = [
        peer.run(f"XQUERY insert node {xml} after (db:open('articles')//body//p)[1]"),
        peer.run("OPTIMIZE"),
        peer.run(f"XQUERY count(ft:search('articles', '{word}'))"),
    ]
    if steps[-1][1] != "1":
        raise RuntimeError("BaseX did not find the inserted paragraph.")
    return sum(time for time, _output in steps)
