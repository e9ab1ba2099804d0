"""The prefixes that a query may use."""

import re
from collections.abc import Iterable

from django.utils.translation import gettext as _

from core.errors import InputError
from search.xpath.grammar import NAME, NOT_XML

XML = "http://www.w3.org/XML/1998/namespace"
BUILT_IN = {
    "xml": XML,
    "xlink": "http://www.w3.org/1999/xlink",
    "xsi": "http://www.w3.org/2001/XMLSchema-instance",
    "xi": "http://www.w3.org/2001/XInclude",
    "xhtml": "http://www.w3.org/1999/xhtml",
    "svg": "http://www.w3.org/2000/svg",
    "mml": "http://www.w3.org/1998/Math/MathML",
    "tei": "http://www.tei-c.org/ns/1.0",
    "ead": "urn:isbn:1-931666-22-9",
    "ead3": "http://ead3.archivists.org/schema/",
    "db": "http://docbook.org/ns/docbook",
    "dc": "http://purl.org/dc/elements/1.1/",
    "dcterms": "http://purl.org/dc/terms/",
    "mods": "http://www.loc.gov/mods/v3",
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "skos": "http://www.w3.org/2004/02/skos/core#",
}


def bind_prefixes(bindings: Iterable[str]) -> dict[str, str]:
    """Each binding is `prefix=uri`, or several of those with spaces between them."""
    bound = dict(BUILT_IN)
    for binding in " ".join(bindings).split():
        found = re.fullmatch(f"({NAME})=(.+)", binding)
        if not found or NOT_XML.search(binding):
            raise InputError(_("Bind a prefix as prefix=uri, not as %r.") % binding)
        bound[found[1]] = found[2]
    return bound
