"""Relevance on the Cystic Fibrosis collection, against SQLite's FTS5."""

import re
import sqlite3
from math import log2
from pathlib import Path
from statistics import mean

from lxml import etree

from benchmarks.asking import keywords
from documents.importer import ImportOptions, import_paths

DEPTH = 1000
Gains = dict[int, int]


def measure_relevance(folder: str) -> dict[str, dict[str, float]]:
    """`folder` holds the unpacked collection."""
    files = sorted(Path(folder).rglob("cf7*.xml"))
    trees = {file.name: etree.parse(file) for file in files}
    import_paths(files, ImportOptions(collection="judged"))
    baseline = sqlite3.connect(":memory:")
    baseline.execute("CREATE VIRTUAL TABLE records USING fts5(text, tokenize=porter)")
    for tree in trees.values():
        for record in tree.iter("RECORD"):
            row = (_number(record), " ".join(record.itertext()))
            baseline.execute("INSERT INTO records (rowid, text) VALUES (?, ?)", row)

    def ours(question: str) -> list[int]:
        hits = keywords(question, match="any", unit="tag:RECORD", limit=DEPTH)["results"]
        return [_number(trees[hit["document"]["name"]].xpath(hit["path"])[0]) for hit in hits]

    def fts5(question: str) -> list[int]:
        query = " OR ".join(f'"{word}"' for word in re.findall(r"\w+", question))
        sql = "SELECT rowid FROM records WHERE records MATCH ? ORDER BY rank LIMIT ?"
        return [number for (number,) in baseline.execute(sql, (query, DEPTH))]

    questions = _questions(next(Path(folder).rglob("cfquery.xml")))
    measured = {}
    for name, rank in (("ours", ours), ("peer", fts5)):
        runs = [(rank(question), gains) for question, gains in questions]
        measured[name] = {
            "nDCG@10": mean(ndcg(*run) for run in runs),
            "MAP": mean(_average_precision(*run) for run in runs),
        }
    return measured


def _number(record: etree._Element) -> int:
    return int(record.findtext("RECORDNUM"))


def _questions(path: Path) -> list[tuple[str, Gains]]:
    return [
        (
            " ".join(query.findtext("QueryText").split()),
            {int(item.text): sum(map(int, item.get("score"))) for item in query.iter("Item")},
        )
        for query in etree.parse(path).iter("QUERY")
    ]


def ndcg(ranked: list[int], gains: Gains) -> float:
    def discounted(values: list[int]) -> float:
        return sum(value / log2(place + 2) for place, value in enumerate(values[:10]))

    ideal = sorted(gains.values(), reverse=True)
    return discounted([gains.get(number, 0) for number in ranked]) / discounted(ideal)


def _average_precision(ranked: list[int], gains: Gains) -> float:
    places = [place for place, number in enumerate(ranked, 1) if gains.get(number)]
    return sum(found / place for found, place in enumerate(places, 1)) / sum(
        map(bool, gains.values())
    )
