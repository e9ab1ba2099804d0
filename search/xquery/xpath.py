"""XPath in either version. Saxon gets only what the index cannot answer."""

import json
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from django.utils.translation import gettext as _

from core import limits
from core.arrays import batched_by_size
from core.database import snapshot
from core.errors import InputError, LimitError
from core.saxon import worker
from core.saxon.engine import LARGEST_BYTES, require_saxon, run_saxon, without_doctype
from documents.access.rules import Access
from search.index.corpus import Part, open_corpus
from search.results.hits import Found, describe_hits
from search.xpath.answers import PLAN_FIELDS, Query
from search.xpath.deadline import Deadline
from search.xpath.namespaces import bind_prefixes
from search.xpath.service import query_structure
from search.xpath.sources import BATCH_SIZE, read_documents, visible_xml
from search.xpath.tree import NODES
from search.xpath.worker import shown
from search.xquery.narrowing import common_form, wider_path

_VALUES = ("string", "number", "boolean", "map", "array")


class _Job(NamedTuple):
    part: Part
    root: int
    xml: str
    inside: range | None


def answer_xpath(parameters: dict[str, Any], access: Access) -> dict[str, Any]:
    """Answers what `XPathParameters.read` returned."""
    if parameters["version"] == "3.1":
        if not common_form(parameters["q"], parameters["ns"]):
            return _answer_with_saxon(parameters, access)
        return query_structure(parameters, access)
    try:
        return query_structure(parameters, access)
    except InputError as error:
        if not error.column:
            raise
        hint = _("This is XPath 1.0. For today's XPath, choose version=3.1.")
        raise type(error)(f"{error.cause} {hint}", column=error.column) from None


def _answer_with_saxon(parameters: dict[str, Any], access: Access) -> dict[str, Any]:
    require_saxon()
    xpath, deadline = parameters["q"], Deadline()
    if len(xpath) > limits.QUERY_LENGTH:
        raise LimitError(_("A query has at most %d characters.") % limits.QUERY_LENGTH)
    prefixes = bind_prefixes(parameters["ns"])
    start, stop = parameters["offset"], parameters["offset"] + parameters["limit"]
    is_totalled = _is_count_or_sum(xpath)
    count, with_results, parsed, total, types = 0, 0, 0, 0.0, set[str]()
    page: list[tuple[Found, dict[str, Any]]] = []
    run_saxon(worker.check_xpath, xpath, prefixes, seconds=deadline.check())
    with snapshot():
        parts = open_corpus(access, *map(parameters.get, ("collection", "document", "node")))
        every = _jobs(parts, parameters, access, deadline)
        for jobs in batched_by_size(every, lambda job: len(job.xml), BATCH_SIZE):
            most = len(jobs) if is_totalled else max(stop - count, 1)
            work = [(job.xml, job.inside) for job in jobs]
            listings = run_saxon(
                worker.evaluate_xpath, xpath, prefixes, work, most, seconds=deadline.check()
            )
            parsed += len(jobs)
            for job, listing in zip(jobs, listings, strict=True):
                items = json.loads(listing.items)
                if not listing.size or (is_totalled and items[0]["value"] == 0):
                    continue
                types.update(item["type"] if item["type"] in _VALUES else NODES for item in items)
                total += float(items[0]["value"]) if is_totalled and types == {"number"} else 0
                for item in items[max(start - count, 0) : max(stop - count, 0)]:
                    element = max(job.root + item.pop("element"), job.part.low)
                    page.append((Found(job.part.view, element), item))
                count, with_results = count + listing.size, with_results + 1
        hits = describe_hits([found for found, _item in page], access)
    documents = sum(len(part.documents()) for part in parts)
    is_one_each = len(types) == 1 and count == with_results
    return {
        "count": count,
        "documents": with_results,
        "total": _whole(total) if is_totalled and np.isfinite(total) else None,
        "results": [hit | _shown(item) for hit, (_found, item) in zip(hits, page, strict=True)],
        "type": types.pop() if is_one_each else NODES if types <= {NODES} else "sequence",
        "plan": dict.fromkeys(PLAN_FIELDS, parsed) | {"documents": documents},
    }


def _jobs(
    parts: list[Part], parameters: dict[str, Any], access: Access, deadline: Deadline
) -> Iterator[_Job]:
    path = wider_path(parameters["q"], parameters["ns"])
    for part in parts:
        view = part.view
        places = (
            np.flatnonzero(Query(path, access).answer(part).sizes) if path else part.documents()
        )
        documents = read_documents(view.documents.take(places).tolist())
        for document, root in zip(
            documents, view.skeleton.roots.take(places).tolist(), strict=True
        ):
            xml = without_doctype(visible_xml(document, access, deadline, LARGEST_BYTES))
            yield _Job(part, root, xml, part.cut_within(root))


def _is_count_or_sum(xpath: str) -> bool:
    flat, replaced = re.sub(r""""[^"]*"|'[^']*'""", "", xpath), 1
    while replaced:
        flat, replaced = re.subn(r"\([^()]*\)", "…", flat)
    return bool(re.fullmatch(r"\s*(count|sum)\s*…\s*", flat))


def _whole(number: float) -> float:
    return int(number) if number.is_integer() else number


def _shown(item: dict[str, Any]) -> dict[str, Any]:
    value = item["value"]
    name = None if item["type"] == "element" else item["name"]
    return item | {"name": name, "value": shown(value) if isinstance(value, str) else value}
