"""Relevance on three judged collections in English, against SQLite's FTS5 at its best."""

import logging
import re
import sqlite3
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial
from math import log2
from pathlib import Path
from statistics import mean, median

from lxml import etree

from benchmarks.asking import keywords, milliseconds
from core.analysis.stop_words import STOP_WORDS
from documents.importer import ImportOptions, import_paths
from search.meaning.embedder import choose_model, embed_pending
from search.meaning.encoder import DEFAULT_MODEL, fetch_model

DEPTH = 1000
TITLE_WEIGHT = 2.5
Gains = dict[int | str, int]
Questions = list[tuple[str, Gains]]
Ranker = Callable[[str], list[int | str]]
Figures = dict[str, dict[str, float]]


class Judged:
    """A collection, with its questions. `tag` names what was judged."""

    def __init__(self, name: str, files: list[Path], tag: str, questions: Questions) -> None:
        self.name, self.files, self.tag, self.questions = name, files, tag, questions
        self.trees = {file.name: etree.parse(file) for file in files}

    def ours(self, limit: int = 10, **options: str) -> Ranker:
        def rank(question: str) -> list[int | str]:
            hits = self.ask(question, limit=limit, **options)["results"]
            return [_key(self.trees[hit["document"]["name"]].xpath(hit["path"])[0]) for hit in hits]

        return rank

    def ask(self, question: str, **options: object) -> dict:
        scope = {"match": "any", "unit": f"tag:{self.tag}", "collection": self.name}
        return keywords(question, **scope | options)

    def fts5(self, limit: int = 10, is_tuned: bool = True) -> Ranker:
        """Porter stems. If tuned, titles weigh more and questions lose their stop words."""
        index = sqlite3.connect(":memory:")
        index.execute("CREATE VIRTUAL TABLE t USING fts5(title, text, tokenize=porter)")
        elements = [one for tree in self.trees.values() for one in tree.iter(self.tag)]
        for element in elements:
            texts = ["", element.text or ""]
            for child in element:
                texts[child.tag.lower() != "title"] += " " + " ".join(child.itertext())
            index.execute("INSERT INTO t VALUES (?, ?)", texts)
        weight, stop_words = (TITLE_WEIGHT, STOP_WORDS) if is_tuned else (1, frozenset())

        def rank(question: str) -> list[int | str]:
            words = [one for one in re.findall(r"\w+", question) if one.lower() not in stop_words]
            query = " OR ".join(f'"{word}"' for word in words)
            sql = "SELECT rowid FROM t WHERE t MATCH ? ORDER BY bm25(t, ?, 1) LIMIT ?"
            return [
                _key(elements[row - 1]) for (row,) in index.execute(sql, (query, weight, limit))
            ]

        return rank

    def compare(self, ours: Ranker, peer: Ranker, measure: Callable | None = None) -> dict:
        return {
            name: mean((measure or ndcg)(rank(text), gains) for text, gains in self.questions)
            for name, rank in (("ours", ours), ("peer", peer))
        }


def judged_collections(cystic_fibrosis: str, others: str) -> list[Judged]:
    """Takes the unpacked archives."""
    files = sorted(Path(cystic_fibrosis).rglob("cf7*.xml"))
    found = [Judged("Cystic Fibrosis", files, "RECORD", _scored_questions(files[0].parent))]
    for name in ("NPL", "SciFact"):
        folder = Path(others, name.lower())
        found.append(Judged(name, [folder / "records.xml"], "record", read_questions(folder)))
    return found


def measure_relevance(cystic_fibrosis: str, others: str) -> dict[str, Figures]:
    first, _npl, scifact = collections = _imported(cystic_fibrosis, others)
    claims = read_questions(scifact.files[0].parent, "sentences.tsv")
    sentences = Judged(scifact.name, scifact.files, "p", claims)
    deep = first.ours(DEPTH), first.fts5(DEPTH, is_tuned=False)
    return {
        "records": {one.name: one.compare(one.ours(), one.fts5()) for one in collections},
        "others": {
            "sentences": sentences.compare(sentences.ours(), sentences.fts5()),
            "MAP": first.compare(*deep, _average_precision),
        },
    }


def measure_meaning(cystic_fibrosis: str, others: str) -> dict[str, Figures]:
    collections = _imported(cystic_fibrosis, others)
    choose_model(fetch_model(DEFAULT_MODEL, logging.warning), None)
    embed_pending(threads=0)
    return {
        "records": {
            one.name: one.compare(one.ours(rank="meaning"), one.fts5()) for one in collections
        },
        "times": {one.name: _times(one) for one in collections},
    }


def _imported(cystic_fibrosis: str, others: str) -> list[Judged]:
    collections = judged_collections(cystic_fibrosis, others)
    for one in collections:
        import_paths(one.files, ImportOptions(collection=one.name))
    return collections


def _times(judged: Judged) -> dict[str, float]:
    """Medians in milliseconds, asked in turn."""
    times = [
        [milliseconds(partial(judged.ask, text, rank=rank)) for rank in ("meaning", "words")]
        for text, _gains in judged.questions
    ]
    return dict(zip(("ours", "peer"), map(median, zip(*times, strict=True)), strict=True))


def _key(element: etree._Element) -> int | str:
    return _number(element.get("id") or element.findtext("RECORDNUM"))


def _number(text: str) -> int | str:
    """A sentence's id is no number."""
    return int(text) if text.strip().isdecimal() else text


def read_questions(folder: Path, judgments: str = "judgments.tsv") -> Questions:
    """Those that were judged."""

    def rows(name: str) -> list[list[str]]:
        return [line.split("\t") for line in (folder / name).read_text("utf-8").split("\n") if line]

    gains: dict[str, Gains] = defaultdict(dict)
    for question, answer in rows(judgments):
        gains[question][_number(answer)] = 1
    return [(text, gains[key]) for key, text in rows("queries.tsv") if key in gains]


def _scored_questions(folder: Path) -> Questions:
    """A record's gain is the sum of the four judges' scores."""
    return [
        (
            " ".join(query.findtext("QueryText").split()),
            {int(item.text): sum(map(int, item.get("score"))) for item in query.iter("Item")},
        )
        for query in etree.parse(folder / "cfquery.xml").iter("QUERY")
    ]


def ndcg(ranked: Sequence[int | str], gains: Gains) -> float:
    def discounted(values: list[int]) -> float:
        return sum(value / log2(place + 2) for place, value in enumerate(values[:10]))

    ideal = sorted(gains.values(), reverse=True)
    return discounted([gains.get(key, 0) for key in ranked]) / discounted(ideal)


def _average_precision(ranked: Sequence[int | str], gains: Gains) -> float:
    places = [place for place, key in enumerate(ranked, 1) if gains.get(key)]
    return sum(found / place for found, place in enumerate(places, 1)) / sum(
        map(bool, gains.values())
    )
