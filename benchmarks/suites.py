"""Each suite prepares its stores and returns its raw figures."""

import shutil
import tarfile
from collections.abc import Callable, Sequence
from functools import cached_property
from pathlib import Path
from statistics import median
from typing import Any

from benchmarks import corpora
from benchmarks.basex import measure_basex
from benchmarks.first_answers import measure_first_answers
from benchmarks.processes import Store, medians_in_turn
from benchmarks.race import measure_race
from benchmarks.serving import measure_beside_slow_requests, measure_serving
from benchmarks.sharing import measure_sharing
from benchmarks.subjects import measure_subjects
from tests.postgresql import cluster

WORDNET = Path("/usr/share/wordnet")
SCALE = 10
PAIRED_INSERTS = 101
WEAR_EDITS = 5000
RECORDS = 1_000_000
Figures = dict[str, Any]


class Bench:
    def __init__(self, data: Path, scratch: Path) -> None:
        self.data, self.scratch = data, scratch

    def unpacked(self, archive: str) -> Path:
        folder = self.scratch / Path(archive).name
        with tarfile.open(self.data / archive) as members:
            members.extractall(folder, filter="data")
        return folder

    @cached_property
    def articles(self) -> Path:
        return self.unpacked("documents/jats/elife-800.tar.xz")

    def store(self, name: str, url: str = "") -> Store:
        """Empty, with its tables made."""
        store = Store(self.scratch / name, url)
        store.command("migrate")
        return store

    @cached_property
    def article_store(self) -> Store:
        """For suites that change no document."""
        store = self.store("articles")
        store.command("import_documents", self.articles)
        return store


def _import_and_ask(store: Store, articles: Path) -> Figures:
    figures: Figures = {"import": store.command("import_documents", articles)}
    figures["import"]["size"] = store.call("queries.database_megabytes")
    figures |= store.call("queries.measure_queries")
    return figures | {"http": measure_serving(store)}


def _medians(runs: Sequence[Figures]) -> Figures:
    return {figure: median(run[figure] for run in runs) for figure in runs[0]}


def _whole_run(store: Store, articles: Path) -> Figures:
    return _import_and_ask(store, articles) | {"insert": store.call("edits.measure_insert")}


def basex(bench: Bench) -> Figures:
    return measure_basex(bench.articles, bench.scratch / "basex")


def race(bench: Bench) -> Figures:
    return measure_race(bench.articles, bench.scratch)


def tantivy(bench: Bench) -> Figures:
    return bench.article_store.call("flat_search.measure_tantivy")


def signatures(bench: Bench) -> Figures:
    return bench.article_store.call("signatures.measure_signatures")


def sqlite(bench: Bench) -> Figures:
    return _whole_run(bench.store("sqlite"), bench.articles)


def postgresql(bench: Bench) -> Figures:
    with cluster(settings="") as running:
        return _whole_run(bench.store("postgresql", running.url), bench.articles)


def tenfold(bench: Bench) -> Figures:
    corpora.multiply_articles(bench.articles, bench.scratch / "copies", SCALE)
    large, small = bench.store("tenfold"), bench.store("onefold")
    figures = _import_and_ask(large, bench.scratch / "copies")
    large.command("prepare_index")  # A first `serve` does not wait for all of it.
    budgeted = large.call("budget.measure_budget_speed")
    small.command("import_documents", bench.articles)
    sets = measure_first_answers(large, small)
    inserts = medians_in_turn([large, small], "edits.insert_times", PAIRED_INSERTS)
    return figures | {"sets": sets, "inserts": inserts, "budget": budgeted}


def subtrees(bench: Bench) -> Figures:
    return bench.article_store.call("subtrees.measure_subtrees")


def budget(bench: Bench) -> Figures:
    return bench.article_store.call("budget.measure_budget")


def similarity(bench: Bench) -> Figures:
    return {"examples": bench.article_store.call("queries.measure_similarity")}


def likeness(bench: Bench) -> Figures:
    return {"articles": bench.article_store.call("likeness.measure_likeness")}


def sharing(bench: Bench) -> Figures:
    return measure_sharing(bench.article_store)


def facets(bench: Bench) -> Figures:
    return bench.article_store.call("facets.measure_facets")


def load(bench: Bench) -> Figures:
    return measure_beside_slow_requests(bench.article_store)


def tuning(bench: Bench) -> Figures:
    """Each figure with the setting, and then without."""
    both, figures = (True, False), {}
    (few := bench.scratch / "few-articles").mkdir()
    for file in sorted(bench.articles.rglob("*.xml"))[:150]:
        shutil.copy(file, few)
    corpora.write_records(bench.scratch / "few-records.xml", 20_000)
    for name, function, path, rounds in [
        ("articles", "tuning.measure_documents", few, 5),
        ("records", "tuning.measure_documents", bench.scratch / "few-records.xml", 3),
        ("wordnet", "tuning.measure_thesaurus", WORDNET, 1),
    ]:
        runs = [
            [bench.store(f"tuning-{name}-{on}-{number}").call(function, path, on) for on in both]
            for number in range(rounds)
        ]
        figures[name] = list(map(_medians, zip(*runs, strict=True)))
    store = bench.store("tuning-articles-True-0")
    return figures | {"heap": [store.call("tuning.measure_heap", on) for on in both]}


def expansion(bench: Bench) -> Figures:
    plos = bench.data / "thesauri/plos/plosthes.2016-4.extract.xml.xz"
    return bench.article_store.call("queries.measure_expansion", plos)


def _judged(bench: Bench) -> list[Path]:
    names = ("cystic-fibrosis", "more-collections")
    return [bench.unpacked(f"judged/{name}.tar.xz") for name in names]


def relevance(bench: Bench) -> Figures:
    return bench.store("relevance").call("relevance.measure_relevance", *_judged(bench))


def meaning(bench: Bench) -> Figures:
    return bench.store("meaning").call("relevance.measure_meaning", *_judged(bench))


def meaning_speed(bench: Bench) -> Figures:
    store = bench.store("meaning-speed")
    store.command("import_documents", bench.articles)
    return store.call("meaning_speed.measure_meaning_speed")


def languages(bench: Bench) -> Figures:
    judged = bench.unpacked("judged/more-collections.tar.xz")
    return bench.store("languages").call("languages.measure_languages", judged)


def subjects(bench: Bench) -> Figures:
    stores = bench.store("subjects"), bench.store("more-subjects")
    return measure_subjects(bench.unpacked("judged/cystic-fibrosis.tar.xz"), stores, bench.scratch)


def false_friends(bench: Bench) -> Figures:
    store = bench.store("false-friends")
    store.command("import_thesaurus", bench.data / "thesauri/skos/unesco-thesaurus.ttl.xz")
    articles = bench.unpacked("documents/jats/plos-122.tar.xz")
    return store.call("false_friends.measure_false_friends", articles)


def wordnet(bench: Bench) -> Figures:
    corpora.write_wordnet_share(WORDNET, bench.scratch / "wordnet-tenth", 0.1)
    folders = {"tenth": bench.scratch / "wordnet-tenth", "whole": WORDNET}
    runs: dict[str, list[Figures]] = {name: [] for name in folders}
    for number, name in enumerate(["tenth", "whole", "tenth"] * 3):
        store = bench.store(f"wordnet-{number}")
        runs[name].append(store.call("thesauri.measure_import", folders[name]))
    return {name: _medians(some) for name, some in runs.items()}


def edits(bench: Bench) -> Figures:
    tei = bench.data / "documents/tei"
    files = [tei / "phi0474.phi013.perseus-lat2.xml", tei / "allen-greenough-latin-grammar.xml.xz"]
    store = bench.store("edits")
    store.command("import_documents", bench.articles)
    return {
        "sizes": bench.store("sizes").call("edits.measure_sizes", *files),
        "wear": store.call("edits.measure_wear", WEAR_EDITS),
    }


def second_import(bench: Bench) -> Figures:
    files = [
        min(bench.articles.rglob("*.xml")),
        bench.data / "documents/ead/bentley-solarcar.xml",
        bench.data / "documents/tei/allen-greenough-latin-grammar.xml.xz",
    ]
    return bench.store("second-import").call("imports.measure_second_imports", *files)


def trees(bench: Bench) -> Figures:
    figures = {}
    for size, file in {"small": "ksic-10.csv", "large": "mesh-trees.txt.xz"}.items():
        store = bench.store(file)
        store.command("import_classification", bench.data / "classifications" / file)
        figures[size] = store.call("browsing.measure_browsing", file.removesuffix(".xz"))
    return figures


def finding_aids(bench: Bench) -> Figures:
    store = bench.store("finding-aids")
    for name, components in {"small": 20, "large": 20_000}.items():
        corpora.write_finding_aid(bench.scratch / name, components)
        store.command("import_documents", bench.scratch / name)
    return store.call("browsing.measure_finding_aids")


def records(bench: Bench) -> Figures:
    path, store = bench.scratch / "records.xml", bench.store("records")
    corpora.write_records(path, RECORDS)
    figures = store.command("import_documents", path) | {"megabytes": path.stat().st_size / 1e6}
    return figures | store.call("browsing.measure_records", RECORDS - 1)


SUITES: dict[str, Callable[[Bench], Figures]] = {
    suite.__name__: suite
    for suite in (
        *(race, basex, sqlite, postgresql, tenfold, tantivy, signatures, subtrees, budget),
        *(similarity, facets, expansion, likeness, sharing, second_import, load),
        *(relevance, meaning, meaning_speed, languages, subjects, false_friends),
        *(wordnet, edits, trees, finding_aids, records, tuning),
    )
}
