"""Gives the documents that the index left in doubt to lxml, a few megabytes at a time."""

from collections.abc import Iterator

from core.arrays import Ints, batched_by_size, ranges
from core.errors import LimitError
from core.processes import sandbox
from core.processes.slow_queue import Work
from documents.access.rules import Access
from documents.models import Document
from search.index.corpus import Part
from search.xpath.deadline import Deadline
from search.xpath.sources import BATCH_SIZE, read_documents, visible_xml
from search.xpath.tree import NODES, Expression, type_of
from search.xpath.values import by_words_or_distance
from search.xpath.worker import Job, Outcome, Program, evaluate
from search.xpath.writer import Writer

# A tree takes several times the size of its XML, so a larger one could not fit in the sandbox.
LARGEST_BYTES = sandbox.MEMORY // 8


def parse_and_evaluate(
    expression: Expression,
    part: Part,
    places: Ints,
    access: Access,
    deadline: Deadline,
    most: int,
) -> Iterator[Outcome]:
    """For each of these places among the view's documents. The first `most` results are listed."""
    if not len(places):
        return
    view, writer = part.view, Writer()
    xpath = writer.write(expression)
    program = Program(xpath, {name: uri for uri, name in writer.prefixes.items()}, writer.uses_ids)
    roots = view.skeleton.roots[places]
    ends = view.skeleton.end[roots]
    elements = ranges(roots, ends - roots) if writer.variables else roots
    passing = {
        name: elements[by_words_or_distance(view, test, elements)]
        for test, name in writer.variables.items()
    }

    def job(document: Document, root: int, end: int) -> Job:
        variables = {
            name: some[slice(*some.searchsorted([root, end]))] - root
            for name, some in passing.items()
        }
        inside = part.cut_within(root) if type_of(expression) == NODES else None
        return Job(
            visible_xml(document, access, deadline, LARGEST_BYTES).encode(), variables, inside
        )

    documents = read_documents(view.documents[places].tolist())
    every = map(job, documents, roots.tolist(), ends.tolist())
    for jobs in batched_by_size(every, lambda one: len(one.xml), BATCH_SIZE):
        outcomes = _run(program, jobs, most, deadline)
        most -= sum(outcome.size for outcome in outcomes)
        yield from outcomes


def _run(program: Program, jobs: list[Job], most: int, deadline: Deadline) -> list[Outcome]:
    try:
        seconds = deadline.check()
        return sandbox.run_limited(evaluate, program, jobs, most, seconds=seconds, work=Work.QUERY)
    except LimitError:
        deadline.check()  # So that the message names the query's limit, not what was left of it.
        raise
