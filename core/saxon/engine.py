"""Runs a function of `worker.py` in a sealed process."""

import sys
from collections.abc import Callable
from typing import Any, TypeVar

from django.utils.translation import gettext as _
from lxml import etree

from core.errors import InputError
from core.processes import sandbox
from core.processes.extras import require_extra
from core.processes.resolver import NothingOutside
from core.processes.slow_queue import Work

Result = TypeVar("Result")

# Saxon's tree, with the copies that carry the XML to it, takes several times its size.
LARGEST_BYTES = sandbox.MEMORY // 12


def require_saxon() -> None:
    require_extra("saxon")
    if sys.platform == "win32":
        raise InputError(_("On Windows, Saxon cannot be kept from reading files. Use WSL."))


def run_saxon(
    function: Callable[..., Result], *arguments: Any, seconds: float, work: Work = Work.QUERY
) -> Result:
    require_saxon()
    return sandbox.run_limited(function, *arguments, seconds=seconds, work=work, kind="saxon")


def without_doctype(xml: str) -> str:
    """Saxon would ask for the DTD. Stored XML has its entities resolved, and needs none."""
    if "<!DOCTYPE" not in xml:
        return xml
    parser = etree.XMLParser(huge_tree=True, resolve_entities=False, collect_ids=False)
    parser.resolvers.add(NothingOutside())
    root = etree.fromstring(xml.encode(), parser)
    tops = [*reversed(list(root.itersiblings(preceding=True))), root, *root.itersiblings()]
    return "".join(etree.tostring(top, encoding="unicode") for top in tops)
