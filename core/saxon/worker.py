"""What runs in the sealed process. It is one module, as none can be imported there later."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from core.errors import InputError, LimitError
from core.saxon.faults import read_fault, with_place
from core.saxon.items import AS_HITS, AS_VALUES, KEPT
from core.saxon.library import ADDRESS, DOCUMENTS, Linked, link
from core.saxon.seal import sealed_processor, take_log

_ANY_NAMESPACE = 1
_STANDARD_PREFIXES = {
    "xs": "http://www.w3.org/2001/XMLSchema",
    "fn": "http://www.w3.org/2005/xpath-functions",
    "err": "http://www.w3.org/2005/xqt-errors",
    **{name: f"http://www.w3.org/2005/xpath-functions/{name}" for name in ("map", "array", "math")},
}


class Listing(NamedTuple):
    size: int
    items: str  # JSON: the type, name and value of each item that is listed.


def check_xpath(xpath: str, prefixes: dict[str, str]) -> None:
    """Compiles it as XQuery, whose errors have a place. The column counts from the start."""
    # In an XPath, "&" starts no entity.
    text = xpath.replace("&", "_").replace("\n", " ").replace("\r", " ")
    try:
        with _saxon() as saxon:
            query = _xquery(saxon)
            for prefix, uri in prefixes.items():
                query.declare_namespace(prefix, uri)
            query.run_query_to_value(
                query_text=f"function($item) {{$item ! (\n{text}\n)}}", encoding="utf-8"
            )
    except InputError as error:
        column = len(xpath) + 1 if error.line == 3 else error.column
        placed = with_place(InputError(error.cause, column=column), text)
        # Only errors that XPath shares: XQuery lacks the namespace axis, for one.
        if placed.cause.startswith(("XPST0003", "XPST0017", "XPST0081", "XPST0008")):
            raise InputError(placed.cause, column=placed.column) from None


def evaluate_xpath(
    xpath: str, prefixes: dict[str, str], jobs: list[tuple[str, range | None]], most: int
) -> list[Listing]:
    """A job is a document's XML, and the elements in which results count, if not all."""
    listings = []
    with _saxon() as saxon:
        evaluator = _evaluator(saxon, prefixes)
        evaluator.set_unprefixed_element_matching_policy(_ANY_NAMESPACE)
        for xml, inside in jobs:
            # As in version 1.0, a relative path starts at the root element.
            document = saxon.parse_xml(xml_text=xml, encoding="utf-8")
            evaluator.set_context(xdm_item=next(n for n in document.children if n.node_kind == 1))
            if (found := evaluator.evaluate(xpath, encoding="utf-8")) is not None:
                bounds = (inside.start, inside.stop) if inside else (0, -1)
                found = _apply(KEPT, found, start=bounds[0], stop=bounds[1])
            listings.append(_listing(AS_HITS, found, most))
            most -= listings[-1].size
    return listings


def link_xquery(query: str) -> Linked:
    with _saxon() as saxon:
        return link(query, lambda marked: _first_fault(saxon, marked))


def run_xquery(linked: Linked, documents: dict[str, str], most: int, longest: int) -> Listing:
    """`documents` has the XML of each by its address."""
    try:
        with _saxon() as saxon:
            from saxonche import PyXdmValue

            builder, trees = saxon.new_document_builder(), PyXdmValue(saxon)
            while documents:
                builder.set_base_uri(address := next(iter(documents)))
                xml = documents.pop(address)
                trees.add_xdm_item(builder.parse_xml(xml_text=xml, encoding="utf-8"))
            query = _xquery(saxon)
            query.set_parameter(DOCUMENTS, trees)
            found = query.run_query_to_value(query_text=linked.query, encoding="utf-8")
    except InputError as error:
        raise linked.locate(with_place(error, linked.query)) from None
    if found is not None and found.size > most:
        raise LimitError(_("The query gives more than %d items.") % most)
    with _saxon():
        listing = _listing(AS_VALUES, found, most)
    if len(listing.items) > longest:
        raise LimitError(_("The query gives more than %d characters.") % longest)
    return listing


def check_xslt(source: str) -> None:
    with _saxon():
        _compiled(source)


def transform(source: str, xml: str, parameters: dict[str, str], method: str, longest: int) -> str:
    """No more than `longest` characters."""
    with _saxon() as saxon:
        executable = _compiled(source).clone()
        for name, value in parameters.items():
            # Untyped, so that it may be a number or a truth value, as the stylesheet declares.
            text = saxon.make_string_value(value, encoding="utf-8")
            executable.set_parameter(name, _apply("xs:untypedAtomic($items)", text))
        for name, value in {"method": method, "indent": "no", "encoding": "utf-8"}.items():
            executable.set_property(f"!{name}", value)
        document = saxon.parse_xml(xml_text=xml, encoding="utf-8")
        executable.set_global_context_item(xdm_item=document)
        return (executable.apply_templates_returning_string(xdm_value=document) or "")[:longest]


@lru_cache(maxsize=4)
def _compiled(source: str) -> Any:
    compiler = sealed_processor().new_xslt30_processor()
    return compiler.compile_stylesheet(stylesheet_text=source, encoding="utf-8")


@contextmanager
def _saxon() -> Iterator[Any]:
    saxon = sealed_processor()
    from saxonche import PySaxonApiError

    take_log()
    try:
        yield saxon
    except PySaxonApiError as error:
        raise read_fault(str(error), take_log()) from None


def _xquery(saxon: Any) -> Any:
    query = saxon.new_xquery_processor()
    query.set_query_base_uri(ADDRESS)
    for prefix, uri in _STANDARD_PREFIXES.items():
        query.declare_namespace(prefix, uri)
    return query


def _first_fault(saxon: Any, query: str) -> str:
    from saxonche import PySaxonApiError

    try:
        _xquery(saxon).run_query_to_value(query_text=query, encoding="utf-8")
    except PySaxonApiError as error:
        return read_fault(str(error)).cause
    return ""


def _evaluator(saxon: Any, prefixes: dict[str, str]) -> Any:
    evaluator = saxon.new_xpath_processor()
    evaluator.set_base_uri(ADDRESS)
    evaluator.set_caching(True)
    for prefix, uri in (_STANDARD_PREFIXES | prefixes).items():
        evaluator.declare_namespace(prefix, uri)
    return evaluator


@lru_cache
def _own_evaluator(variables: tuple[str, ...]) -> Any:
    evaluator = _evaluator(sealed_processor(), {})
    for name in variables:
        evaluator.declare_variable(name)
    return evaluator


def _apply(xpath: str, items: Any, **numbers: int) -> Any:
    evaluator = _own_evaluator(("items", *numbers))
    evaluator.set_parameter("items", items)
    for name, number in numbers.items():
        evaluator.set_parameter(name, sealed_processor().make_integer_value(number))
    try:
        return evaluator.evaluate(xpath)
    finally:
        evaluator.clear_parameters()


def _listing(description: str, items: Any, most: int) -> Listing:
    if items is None or not items.size:
        return Listing(0, "[]")
    return Listing(items.size, _apply(description, items, most=max(most, 0)).head.string_value)
