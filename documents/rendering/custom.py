"""Admins' own stylesheets, which are compiled and run only in the sandbox."""

import re
from functools import lru_cache, partial
from html import escape
from textwrap import shorten
from typing import Any, NamedTuple

from django.utils.translation import get_language, override
from django.utils.translation import gettext as _
from lxml import etree

from core import limits
from core.errors import InputError, LimitError
from core.processes.extras import has_extra
from core.processes.sandbox import run_limited
from core.processes.slow_queue import Work
from core.saxon import worker
from core.saxon.engine import require_saxon, run_saxon
from documents.profiles.profile import Profile
from documents.rendering.built_in import (
    SCHEME,
    Reading,
    apply_built_in,
    built_in_names,
    compile_tree,
    parse_stylesheet,
)
from documents.rendering.bundles import Bundle, as_one_text
from documents.rendering.nesting import as_page

XSL = "{http://www.w3.org/1999/XSL/Transform}"
# The output may be this many times the input, beyond a first megabyte.
_GROWTH = 20
_LATER_VERSION = re.compile(
    r"""<[\w.-]*:?(?:stylesheet|transform)\s[^>]*\bversion\s*=\s*["'][2-9]"""
)
_BUILT_IN_IMPORT = re.compile(rf"""\bhref\s*=\s*["']{SCHEME}""")
_TEXT_OUTPUT = re.compile(r"""<[\w.-]*:?output\s(?![^>]*\bname\s*=)[^>]*\bmethod\s*=\s*["']text""")
_TOO_DEEP = "/*" * 1000
_UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_XSLT_ELEMENTS = """
    apply-imports apply-templates attribute attribute-set call-template choose comment copy copy-of
    decimal-format element fallback for-each if import include key message namespace-alias number
    otherwise output param preserve-space processing-instruction sort strip-space stylesheet
    template text transform value-of variable when with-param
    """.split()  # noqa: SIM905


class _Compiled(NamedTuple):
    transform: etree.XSLT
    extends_built_in: bool
    writes_text: bool


def check_stylesheet(bundle: Bundle) -> None:
    """Raises InputError, with the line, unless the stylesheet compiles."""
    if _is_for_saxon(bundle):
        run_saxon(worker.check_xslt, as_one_text(bundle), seconds=limits.XSLT_SECONDS)
        return
    try:
        run_limited(_check, bundle.source, seconds=limits.XSLT_SECONDS)
    except InputError:
        if _is_later_version(bundle.source):
            require_saxon()
        raise


def render_custom(
    name: str,
    bundle: Bundle,
    root: etree._Element,
    profile: Profile,
    reading: Reading | None = None,
) -> etree._Element:
    xml, seconds = etree.tostring(root, encoding="unicode", with_tail=False), limits.XSLT_SECONDS
    try:
        if _is_for_saxon(bundle):
            html = _transform_with_saxon(bundle, xml, reading or Reading())
        else:
            arguments = bundle, xml, profile, reading, get_language()
            html = run_limited(_transform, *arguments, seconds=seconds)
    except InputError as error:
        place = ", ".join(filter(None, [_("Stylesheet “%s”") % name, error.file]))
        raise type(error)(error.cause, place, error.line, error.column) from None
    return as_page(_parse_html(html))


def _is_later_version(source: str) -> bool:
    return bool(_LATER_VERSION.search(source)) and not _BUILT_IN_IMPORT.search(source)


def _is_for_saxon(bundle: Bundle) -> bool:
    """libxslt runs what calls itself 2.0, as long as that uses only what 1.0 has."""
    return bool(bundle.files) or (_is_later_version(bundle.source) and has_extra("saxon"))


def _transform_with_saxon(bundle: Bundle, xml: str, reading: Reading) -> str:
    writes_text = bool(_TEXT_OUTPUT.search(bundle.source))
    parameters = {"reading": reading.form, "witness": reading.witness} | bundle.parameters
    arguments = parameters, "text" if writes_text else "html", _longest_output(xml) + 1
    html = run_saxon(
        worker.transform,
        as_one_text(bundle),
        xml,
        *arguments,
        seconds=limits.XSLT_SECONDS,
        work=Work.OUTPUT,
    )
    return _as_html(html, xml, writes_text)


def _check(source: str) -> None:
    _compile(source)


def _transform(
    bundle: Bundle, xml: str, profile: Profile, reading: Reading | None, language: str
) -> str:
    transform, extends_built_in, writes_text = _compile(bundle.source)
    given = {name: etree.XSLT.strparam(value) for name, value in bundle.parameters.items()}
    root = etree.fromstring(xml, etree.XMLParser(huge_tree=True, collect_ids=False))
    try:
        with override(language):
            result = (
                apply_built_in(partial(transform, **given), root, profile, reading)
                if extends_built_in
                else transform(root, **given)
            )
    except etree.XSLTError as error:
        raise _refusal(error, transform.error_log) from None
    return _as_html(bytes(result).decode("utf-8", "replace").strip(), xml, writes_text)


def _longest_output(xml: str) -> int:
    return limits.MB + _GROWTH * len(xml)


def _as_html(html: str, xml: str, writes_text: bool) -> str:
    if len(html) > _longest_output(xml):
        raise LimitError(_("The output is more than %d times the size of the XML.") % _GROWTH)
    if writes_text:
        html = f"<pre>{escape(html)}</pre>"
    # Read back as HTML, so that disable-output-escaping means what its author expects.
    page = _parse_html(f"<html><body>{html}")
    if page.xpath(_TOO_DEEP):
        raise LimitError(_("The output is nested too deeply."))
    return _UNWRITABLE.sub("", etree.tostring(page, method="html", encoding="unicode"))


def _parse_html(html: str) -> etree._Element:
    return etree.fromstring(html.encode(), etree.HTMLParser(encoding="utf-8", huge_tree=True))


@lru_cache(maxsize=16)
def _compile(source: str) -> _Compiled:
    try:
        tree = parse_stylesheet(source)
    except etree.XMLSyntaxError as error:
        raise InputError(error.msg.partition(", line ")[0], line=error.lineno) from None
    imports = list(tree.iter(XSL + "import", XSL + "include"))
    _check_reach(tree, imports)
    _check_instructions(tree)
    outputs = tree.findall(XSL + "output")
    writes_text = any(output.get("method") == "text" for output in outputs)
    if tree.tag in (XSL + "stylesheet", XSL + "transform"):
        for output in outputs:
            tree.remove(output)
        method = "text" if writes_text else "html"
        etree.SubElement(tree, XSL + "output", method=method, encoding="utf-8", indent="no")
    etree.clear_error_log()
    try:
        return _Compiled(compile_tree(tree), bool(imports), writes_text)
    except etree.XSLTError as error:
        raise _refusal(error, error.error_log) from None


def _check_reach(tree: etree._Element, imports: list[etree._Element]) -> None:
    """Says early, and with a line, what the access control would refuse anyway."""
    allowed = [SCHEME + name for name in built_in_names()]
    for element in imports:
        if element.get("href") not in allowed:
            cause = _("A stylesheet can import only these: %s.") % ", ".join(allowed)
            raise InputError(cause, line=element.sourceline)
    for element in tree.iter(XSL + "document", "{http://exslt.org/common}document"):
        raise InputError(_("A stylesheet cannot write files."), line=element.sourceline)


def _check_instructions(tree: etree._Element) -> None:
    """libxslt would pass over these, or fail only on the document that reaches them."""
    for element in tree.iter(XSL + "*"):
        if (name := element.tag.removeprefix(XSL)) not in _XSLT_ELEMENTS:
            raise InputError(_("XSLT 1.0 has no xsl:%s.") % name, line=element.sourceline)


def _refusal(error: Exception, log: Any) -> InputError:
    # An entry with a line says where; the entries after it say what.
    line = next((entry.line for entry in log if entry.filename == "<xslt>"), None)
    causes = dict.fromkeys(" ".join(entry.message.split()) for entry in log if entry.line < 1)
    return InputError(shorten("; ".join(causes) or str(error), 300), line=line)
