"""Gives the documents that the index left in doubt to lxml, a few megabytes at a time."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from core import limits
from core.arrays import Ints, ranges
from core.database import batches
from core.errors import LimitError
from core.processes import sandbox
from core.processes.slow_queue import Work
from documents.access.content import Content
from documents.access.rules import Access
from documents.models import Document
from search.index.corpus import Part
from search.xpath.deadline import Deadline
from search.xpath.tree import NODES, Expression, type_of
from search.xpath.values import by_words_or_distance
from search.xpath.worker import Job, Outcome, Program, evaluate
from search.xpath.writer import Writer

BATCH_BYTES = 4 * limits.MB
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
    jobs: list[Job] = []
    size = 0
    documents = read_documents(view.documents[places].tolist())
    for document, root, end in zip(documents, roots.tolist(), ends.tolist(), strict=True):
        variables = {
            name: some[slice(*some.searchsorted([root, end]))] - root
            for name, some in passing.items()
        }
        is_cut = type_of(expression) == NODES and (part.low > root or part.high < end)
        inside = range(part.low - root, part.high - root) if is_cut else None
        jobs.append(Job(_visible_xml(document, access, deadline), variables, inside))
        size += len(jobs[-1].xml)
        if size >= BATCH_BYTES or root == roots[-1]:
            outcomes = _run(program, jobs, most, deadline)
            most -= sum(outcome.size for outcome in outcomes)
            jobs, size = [], 0
            yield from outcomes


def read_documents(keys: list[int]) -> Iterator[Document]:
    for some in batches(keys):
        yield from map(Document.objects.in_bulk(some).__getitem__, some)


def _visible_xml(document: Document, access: Access, deadline: Deadline) -> bytes:
    xml = bytearray()
    for chunk in Content(document, access).document_xml():
        deadline.check()
        xml += chunk.encode()
        if len(xml) > LARGEST_BYTES:
            cause = _("This XPath needs the document parsed, and it is over %d MB.")
            raise LimitError(cause % (LARGEST_BYTES // limits.MB), document.name)
    return bytes(xml)


def _run(program: Program, jobs: list[Job], most: int, deadline: Deadline) -> list[Outcome]:
    try:
        seconds = deadline.check()
        return sandbox.run_limited(evaluate, program, jobs, most, seconds=seconds, work=Work.QUERY)
    except LimitError:
        deadline.check()  # So that the message names the query's limit, not what was left of it.
        raise
