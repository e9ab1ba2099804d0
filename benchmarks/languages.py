"""Relevance in seven languages, against BM25 with Snowball stems or pairs of characters."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable
from itertools import pairwise
from math import log
from pathlib import Path
from statistics import mean

import Stemmer
from lxml import etree

from benchmarks.asking import keywords
from benchmarks.relevance import ndcg, read_questions
from documents.importer import ImportOptions, import_paths

# With each, the baseline's stemmer, if there is one.
COLLECTIONS = {
    "xquad-en": "english",
    "xquad-de": "german",
    "xquad-ru": "russian",
    "xquad-ar": "arabic",
    "xquad-th": "",
    "xquad-zh": "",
    "autorag-ko": "",
}
K1, B = 1.2, 0.75


def measure_languages(folder: str) -> dict[str, dict[str, float]]:
    """`folder` holds the unpacked collections."""
    return {name: measure(Path(folder, name), stemmer) for name, stemmer in COLLECTIONS.items()}


def measure(folder: Path, stemmer: str) -> dict[str, float]:
    tree = etree.parse(folder / "records.xml")
    import_paths([folder / "records.xml"], ImportOptions(collection=folder.name))

    def ours(question: str) -> list[int]:
        options = {"match": "any", "unit": "tag:record", "collection": folder.name, "limit": 10}
        hits = keywords(question, **options)["results"]
        return [int(tree.xpath(hit["path"])[0].get("id")) for hit in hits]

    texts = {int(one.get("id")): " ".join(one.itertext()) for one in tree.iter("record")}
    peer = _bm25(texts, _analyser(stemmer))
    questions = read_questions(folder)
    return {
        name: mean(ndcg(rank(question), gains) for question, gains in questions)
        for name, rank in (("ours", ours), ("peer", peer))
    }


def _analyser(stemmer: str) -> Callable[[str], list[str]]:
    def words(text: str) -> list[str]:
        kept = (one if unicodedata.category(one)[0] in "LMN" else " " for one in text.lower())
        return "".join(kept).split()

    def pairs(text: str) -> list[str]:
        """Latin words and numbers stay whole."""
        runs = [run for word in words(text) for run in re.findall("[a-z0-9]+|[^a-z0-9]+", word)]
        return [
            term
            for run in runs
            for term in ([run] if run.isascii() or len(run) < 2 else map("".join, pairwise(run)))
        ]

    stems = Stemmer.Stemmer(stemmer).stemWords if stemmer else None
    return (lambda text: stems(words(text))) if stems else pairs


def _bm25(texts: dict[int, str], analyse: Callable[[str], list[str]]) -> Callable[[str], list[int]]:
    counts = {key: Counter(analyse(text)) for key, text in texts.items()}
    mean_length = mean(some.total() for some in counts.values())
    weights: dict[str, dict[int, float]] = defaultdict(dict)
    for key, some in counts.items():
        norm = K1 * (1 - B + B * some.total() / mean_length)
        for term, count in some.items():
            weights[term][key] = count / (count + norm)

    def rank(question: str) -> list[int]:
        scores: Counter[int] = Counter()
        for term in analyse(question):
            idf = log(1 + (len(texts) - len(weights[term]) + 0.5) / (len(weights[term]) + 0.5))
            scores.update({key: idf * weight for key, weight in weights[term].items()})
        return [key for key, _score in scores.most_common(10)]

    return rank
