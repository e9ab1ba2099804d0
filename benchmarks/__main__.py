"""Measures Dodi beside BaseX and the baselines, and prints the ratios."""

import argparse
import json
import re
import sys
from itertools import groupby
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.processes import ROOT, Store
from benchmarks.suites import SUITES, Bench, Figures
from benchmarks.tables import TABLES

DOCS = ROOT / "docs"
_GENERATED = re.compile(r"(<!-- tables -->\n).*(<!-- end of tables -->)", re.DOTALL)


def markdown(figures: Figures) -> tuple[str, int]:
    """The tables for which there are figures, and how many targets they miss."""
    lines, missed = [], 0
    ready = [table for table in TABLES if figures.keys() >= set(table.needs)]
    for (title, (ours, other)), tables in groupby(ready, lambda table: table[:2]):
        lines += [f"\n### {title}\n", f"| Work | {ours} | {other} | Ratio | Target | Met |"]
        lines.append("|---|--:|--:|--:|---|---|")
        for table in tables:
            for *cells, is_met in table.rows(*(figures[suite] for suite in table.needs)):
                verdict = {True: "yes", False: "**no**", None: ""}[is_met]
                lines.append(f"| {' | '.join(cells)} | {verdict} |")
                missed += is_met is False
    return "\n".join(lines) + "\n\n", missed


def write_docs(figures: Figures) -> None:
    from benchmarks import charts  # Only this needs Matplotlib.

    page = DOCS / "benchmarks.md"
    tables = markdown(figures)[0]
    page.write_text(_GENERATED.sub(lambda old: old[1] + tables + old[2], page.read_text()))
    charts.draw_speed(figures, DOCS / "images" / "speed.svg")
    charts.draw_hit_rates(figures["budget"], DOCS / "images" / "hit-rate.svg")


def main() -> int:
    parser = argparse.ArgumentParser(prog="benchmarks/run", description=__doc__)
    parser.add_argument("suites", nargs="*", help=f"By default all: {', '.join(SUITES)}.")
    parser.add_argument("--data", type=Path, default=ROOT.parent / "shared" / "data")
    parser.add_argument("--figures", type=Path, help="A JSON file of raw figures, to add to.")
    parser.add_argument("--store", type=Path, help="A data folder that has the articles already.")
    parser.add_argument("--docs", action="store_true", help="Rewrite the docs' tables and charts.")
    arguments = parser.parse_args()
    if unknown := set(arguments.suites) - SUITES.keys():
        parser.error(f"no such suite: {', '.join(unknown)}")
    if not arguments.data.is_dir():
        parser.error(f"the corpora are not in {arguments.data}; name their folder with --data")

    kept = arguments.figures
    figures = json.loads(kept.read_text()) if kept and kept.exists() else {}
    with TemporaryDirectory(prefix="dodi-benchmarks-") as scratch:
        bench = Bench(arguments.data.resolve(), Path(scratch))
        if arguments.store:
            bench.article_store = Store(arguments.store.resolve())
        for name in arguments.suites or [name for name in SUITES if name not in figures]:
            print(f"Measuring {name}", file=sys.stderr)
            figures[name] = SUITES[name](bench)
            if kept:
                kept.write_text(json.dumps(figures, indent=1))
    tables, missed = markdown(figures)
    print(f"{tables}Targets missed: {missed}")
    if "basex" in figures:
        print(f"BaseX {figures['basex']['version']}")
    if arguments.docs:
        write_docs(figures)
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
