"""Turns raw figures into tables of ratios, each judged against its target."""

from collections.abc import Callable, Iterator
from functools import partial
from statistics import geometric_mean
from typing import Any, NamedTuple

from benchmarks import workloads

Figures = dict[str, Any]
# A query that takes less than this is quick enough, whatever BaseX takes.
QUICK_MS = 15
_SETS = {"Keywords": (workloads.KEYWORD_SET, 6), "XPath": (workloads.XPATH_SET, 5)}


class Row(NamedTuple):
    work: str
    ours: str
    other: str = ""
    ratio: str = ""
    target: str = ""
    is_met: bool | None = None


class Table(NamedTuple):
    title: str
    columns: tuple[str, str]
    needs: tuple[str, ...]  # The suites whose figures `rows` takes.
    rows: Callable[..., Iterator[Row]]


def shown(value: float, unit: str = "") -> str:
    return f"{value:,.{0 if value >= 100 else 1 if value >= 1 else 2}f} {unit}".strip()


def faster(work: str, ours: float, other: float, least: float | None, unit: str = "ms") -> Row:
    ratio = other / ours
    said = f"{shown(ratio)}× faster" if ratio >= 1 else f"{shown(1 / ratio)}× slower"
    target = "" if least is None else "no slower" if least == 1 else f"{least}× faster"
    is_met = None if least is None else ratio >= least
    return Row(work, shown(ours, unit), shown(other, unit), said, target, is_met)


def at_most(work: str, ours: float, other: float, most: float | None, unit: str = "ms") -> Row:
    target, is_met = ("", None) if most is None else (f"at most {most}×", ours / other <= most)
    return Row(work, shown(ours, unit), shown(other, unit), f"{ours / other:.2f}×", target, is_met)


def below(work: str, ours: float, limit: float, other: float | None = None) -> Row:
    beside = "" if other is None else shown(other, "MB")
    return Row(work, shown(ours, "MB"), beside, "", f"under {limit:,} MB", ours < limit)


def _mean(figures: Figures, queries: list[str], field: str = "ms") -> float:
    return geometric_mean(figures[query][field] for query in queries)


def against_basex(side: str, ours: Figures, peer: Figures, race: Figures) -> Iterator[Row]:
    mine, theirs = ours["import"], peer["import"]
    seconds = race[side]["seconds"], race["basex"]["seconds"]
    yield faster("Import with all indexes", *seconds, 1.3, "s")
    yield at_most("Store size", mine["size"], theirs["size"], 0.8, "MB")
    yield below("Import peak memory, per process", mine["peak"], 600, theirs["peak"])
    for kind, (queries, least) in _SETS.items():
        means = _mean(race[side]["sets"], queries), _mean(race["basex"]["sets"], queries)
        yield faster(f"{kind}, geometric mean", *means, least)
    yield faster("Insert a paragraph and find it", ours["insert"], peer["insert"], 100)


def each_query(race: Figures) -> Iterator[Row]:
    ours, peer = race["sqlite"]["sets"], race["basex"]["sets"]
    for kind, (queries, least) in _SETS.items():
        for query in queries:
            ms = ours[query]["ms"]
            yield faster(f"`{query}`", ms, peer[query]["ms"], 1 if ms > QUICK_MS else None)
        yield faster(f"{kind}, geometric mean", _mean(ours, queries), _mean(peer, queries), least)


def same_answers(race: Figures) -> Iterator[Row]:
    for query in workloads.XPATH_SET:
        mine, theirs = (race[side]["sets"][query]["count"] for side in ("sqlite", "basex"))
        yield Row(f"`{query}`", f"{mine:,}", f"{theirs:,}", "", "equal", mine == theirs)


def the_limit(race: Figures, limit: Figures) -> Iterator[Row]:
    ours = race["sqlite"]["sets"]
    for query in (queries := workloads.KEYWORD_SET):
        yield faster(f"`{query}`", ours[query]["ms"], limit[query]["ms"], None)
    yield faster("Geometric mean", _mean(ours, queries), _mean(limit, queries), None)


def signatures(figures: Figures) -> Iterator[Row]:
    for work, (ours, without) in figures.items():
        yield faster(work, ours, without, None)


def serving(one: Figures, other: Figures) -> Iterator[Row]:
    for work, key, unit in [
        ("From starting `dodi serve` to its first answer", "cold", "s"),
        ("One client, median", "alone", "ms"),
        ("Eight clients, median", "median", "ms"),
        ("Eight clients, 95th percentile", "p95", "ms"),
        ("Eight clients, answers a second", "per second", ""),
        ("Peak memory of a server process, without mapped files", "peak", "MB"),
    ]:
        yield Row(work, shown(one["http"][key], unit), shown(other["http"][key], unit))
    firsts = (_mean(figures, workloads.KEYWORDS, "first") for figures in (one, other))
    yield Row(
        "Keywords asked for the first time, without HTTP", *(shown(ms, "ms") for ms in firsts)
    )


def scaling(large: Figures, small: Figures) -> Iterator[Row]:
    mine, base = large["import"], small["import"]
    yield at_most("Import time", mine["seconds"], base["seconds"], 12, "s")
    yield at_most("Import peak memory, per process", mine["peak"], base["peak"], 1.1, "MB")
    yield at_most("Store size", mine["size"], base["size"], None, "MB")
    rare = _mean(large, workloads.RARE_WORDS), _mean(small, workloads.RARE_WORDS)
    yield at_most("Rare words, geometric mean", *rare, 2)
    for kind, most in (("Keywords", 3), ("XPath", None)):
        means = (_mean(sets, _SETS[kind][0]) for sets in large["sets"])
        yield at_most(f"{kind}, geometric mean", next(means), next(means), most)
    yield at_most("Insert a paragraph and find it", *large["inserts"], 1.25)
    yield at_most(
        "From start to first answer", large["http"]["cold"], small["http"]["cold"], None, "s"
    )
    yield below(
        "Peak memory of a server process, without mapped files",
        large["http"]["peak"],
        1500,
        small["http"]["peak"],
    )


def subtrees(figures: Figures) -> Iterator[Row]:
    yield faster("NTP subtree as XML, against a recursive join", figures["ms"], figures["join"], 3)


def budget(figures: Figures) -> Iterator[Row]:
    at = figures["shares"].index(0.25)
    ours, sets, other = (rates[at] for rates in figures["rates"].values())
    work = f"Hit rate at a quarter of the candidates ({figures['queries']} queries), against tf-idf"
    yield Row(work, f"{ours:.2f}", f"{other:.2f}", "", "0.8, and higher", other < ours >= 0.8)
    yield Row("The same by path node sets alone", f"{sets:.2f}", f"{other:.2f}")


def budget_speed(tenfold: Figures) -> Iterator[Row]:
    for queries, one in tenfold["budget"].items():
        work = f"`budget={one['budget']}` on {queries} at ten times the corpus"
        work += f", with a hit rate of {one['rate']:.2f}, against exact search"
        yield faster(work, one["ms"], one["exact"], 2)


def likeness(figures: Figures) -> Iterator[Row]:
    for one in figures["articles"]:
        work = f"Similarity to an article of {one['elements']:,} elements"
        times = one["seconds"], one["everything"]
        yield faster(f"{work}, against scoring every document", *times, 20, "s")
        same, every = one["same"], one["of"]
        yield Row("Its hits that are the same", str(same), str(every), "", "all", same == every)


def sharing(figures: Figures) -> Iterator[Row]:
    work = "Memory (PSS) of four warm server processes, against one"
    yield at_most(work, figures["four"], figures["one"], 1.6, "MB")
    work = f"Keywords with a cache of a quarter of the views' {figures['views']:.0f} MB"
    yield at_most(f"{work}, against ample memory", figures["small"], figures["ample"], 3)


def similarity(figures: Figures) -> Iterator[Row]:
    ours, every = (
        geometric_mean(one[key] for one in figures["examples"]) for key in ("ms", "everything")
    )
    yield faster("Similarity top 10, against scoring every document", ours, every, 20)


def expansion(figures: Figures) -> Iterator[Row]:
    for term, one in figures["expanded"].items():
        work = f"`{term}` with {one['terms']} narrower terms, against plain `cell protein`"
        yield at_most(work, one["ms"], figures["plain"], 5)


def facets(figures: Figures) -> Iterator[Row]:
    work = "Keywords with two filters and all facets, against without"
    yield at_most(work, figures["filtered"], figures["plain"], 2)
    yield at_most(
        "Keywords with all facets, against without", figures["unfiltered"], figures["plain"], None
    )


def _gain(work: str, both: dict[str, float], least: float) -> Row:
    ours, peer = both["ours"], both["peer"]
    gain, target = ours / peer - 1, f"{least:+.0%}"
    return Row(work, f"{ours:.3f}", f"{peer:.3f}", f"{gain:+.1%}", target, gain >= least)


def _records(rank: str, records: Figures, least: float) -> Iterator[Row]:
    for name, both in records.items():
        yield _gain(f"nDCG@10 on {name} with `rank={rank}`, against FTS5", both, 0)
    gain = sum(both["ours"] / both["peer"] for both in records.values()) / len(records) - 1
    work = f"Mean gain with `rank={rank}`"
    yield Row(work, "", "", f"{gain:+.1%}", f"{least:+.1%}", gain >= least)


def relevance(figures: Figures) -> Iterator[Row]:
    others = figures["others"]
    yield from _records("words", figures["records"], 0.035)
    yield _gain("nDCG@10 on SciFact's evidence sentences, against FTS5", others["sentences"], 0.05)
    yield _gain("MAP on Cystic Fibrosis, against plain FTS5", others["MAP"], 0.05)


def meaning(figures: Figures) -> Iterator[Row]:
    yield from _records("meaning", figures["records"], 0.11)
    for name, both in figures["times"].items():
        work = f"A question on {name} by meaning, against by words"
        yield at_most(work, both["ours"], both["peer"], 5, "ms")


def meaning_speed(both: Figures) -> Iterator[Row]:
    work = "The keyword set on the articles by meaning, against by words"
    yield at_most(work, both["ours"], both["peer"], 5, "ms")


def languages(figures: Figures) -> Iterator[Row]:
    for name, both in figures.items():
        yield _gain(f"nDCG@10 on `{name}`, against BM25", both, -0.01)


def subjects(figures: Figures) -> Iterator[Row]:
    ours, peer = (figures["judged"][side]["f1"] for side in ("ours", "peer"))
    work = "Subjects: F1@5 on Cystic Fibrosis, against Annif's ensemble"
    yield Row(work, f"{ours:.3f}", f"{peer:.3f}", f"{ours / peer - 1:+.1%}", "higher", ours > peer)
    mine, theirs = figures["large"]["ours"], figures["large"]["peer"]
    work = f"Training on 5,000 texts with {figures['headings']:,} subjects"
    yield faster(work, mine["seconds"], theirs["seconds"], 1, "s")
    yield below("Its peak memory", mine["peak"], 1000, theirs["peak"])
    yield faster("One suggestion, over HTTP", mine["ms"], theirs["ms"], 1)


def false_friends(figures: Figures) -> Iterator[Row]:
    doubled, terms = len(figures["doubled"]), figures["terms"]
    work = "English terms whose hits more than double through other languages, of all"
    yield Row(work, f"{doubled:,}", f"{terms:,}", f"{doubled / terms:.1%}", "explained", None)


def wordnet(figures: Figures) -> Iterator[Row]:
    whole, tenth = figures["whole"], figures["tenth"]
    yield at_most(
        "Import of WordNet, against a tenth of it", whole["seconds"], tenth["seconds"], 12, "s"
    )
    yield below("Its peak memory", whole["peak"], 1000, tenth["peak"])


def edits(figures: Figures) -> Iterator[Row]:
    (small, large), wear = figures["sizes"], figures["wear"]
    yield at_most("An edit in a 3.6 MB book, against a 0.2 MB one", large, small, 1.5)
    yield at_most("Keywords after 5,000 edits, against before", wear["after"], wear["before"], 2)


def second_import(figures: Figures) -> Iterator[Row]:
    for name, (first, second) in figures.items():
        work = f"`{name}` again with one changed paragraph, against its first import"
        yield at_most(work, second, first, 2)


def trees(figures: Figures) -> Iterator[Row]:
    for page, key in (("reader page", "reader"), ("tree level", "level")):
        work = f"Slowest {page} of MeSH (59,746 terms), against KSIC (2,000)"
        yield at_most(work, figures["large"][key], figures["small"][key], 2)


def finding_aids(figures: Figures) -> Iterator[Row]:
    for page, key in (("The first page", "top"), ("The last component", "last")):
        work = f"{page} of a finding aid of 20,000 components, against one of 20"
        yield at_most(work, figures[f"large {key}"], figures[f"small {key}"], 2)


def records(figures: Figures) -> Iterator[Row]:
    file = f"one {figures['megabytes']:.0f} MB file of a million records"
    yield Row(f"Import of {file}", shown(figures["seconds"], "s"))
    yield below("Its peak memory, per process", figures["peak"], 600)
    yield Row("A search for its last record", shown(figures["search"], "ms"))
    yield Row("The reader at that record", shown(figures["reader"], "ms"))


def load(figures: Figures) -> Iterator[Row]:
    work = "A search's 95th percentile while eight slow requests run"
    yield at_most(work, figures["loaded"], figures["idle"], 10)


def tuning(figures: Figures) -> Iterator[Row]:
    for work, key in [
        (
            "Fewer collections, and freed memory kept: processor time to import 150 articles",
            "articles",
        ),
        ("The same, for a file of 20,000 records", "records"),
        ("No full collections: processor time to import WordNet", "wordnet"),
    ]:
        tuned, plain = figures[key]
        yield at_most(work, tuned["all"], plain["all"], None, "s")
        yield at_most("The collector's part", tuned["collecting"], plain["collecting"], None, "s")
    yield at_most(
        "One heap: memory after eight threads decode those articles", *figures["heap"], None, "MB"
    )


_BASELINES = (
    *(
        subtrees,
        budget,
        similarity,
        likeness,
        sharing,
        facets,
        expansion,
        relevance,
        meaning,
        meaning_speed,
        languages,
        subjects,
        false_friends,
    ),
    *(wordnet, edits, second_import, trees, finding_aids, records),
)
TABLES = [
    *(
        Table(
            f"Against BaseX, on {name}",
            ("Dodi", "BaseX"),
            (side, "basex", "race"),
            partial(against_basex, side),
        )
        for side, name in (("sqlite", "SQLite"), ("postgresql", "PostgreSQL"))
    ),
    Table("Each query, on SQLite", ("Dodi", "BaseX"), ("race",), each_query),
    Table("The same answers", ("Dodi", "BaseX"), ("race",), same_answers),
    Table("The limit for keywords", ("Dodi", "tantivy"), ("race", "tantivy"), the_limit),
    Table("XPath's signatures", ("With", "Without"), ("signatures",), signatures),
    Table("Through HTTP, and cold", ("SQLite", "PostgreSQL"), ("sqlite", "postgresql"), serving),
    Table("Under load", ("Loaded", "Idle"), ("load",), load),
    Table("Settings of the runtime", ("With", "Without"), ("tuning",), tuning),
    Table("Ten times the corpus", ("8,000 articles", "800"), ("tenfold", "sqlite"), scaling),
    *(
        Table("Against baselines", ("Dodi", "Baseline"), (rows.__name__,), rows)
        for rows in _BASELINES
    ),
    Table("Against baselines", ("Dodi", "Baseline"), ("tenfold",), budget_speed),
]
