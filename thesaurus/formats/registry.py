"""Every thesaurus format, and which of them a file has."""

import re

from django.utils.translation import gettext as _
from lxml import etree

from core.errors import InputError
from thesaurus.formats import (
    annif,
    levelled,
    marc,
    mesh,
    obo,
    owl,
    plos,
    skos_syntaxes,
    solr,
    table,
    table_writer,
    tagged,
    tbx,
    tei,
    wordnet,
    xlsx_writer,
    zthes,
)
from thesaurus.formats.file import ThesaurusFile
from thesaurus.formats.format import Fit, Format

FORMATS = [
    skos_syntaxes.TURTLE,
    skos_syntaxes.RDF_XML,
    skos_syntaxes.JSON_LD,
    owl.FORMAT,
    wordnet.FORMAT,
    mesh.FORMAT,
    plos.FORMAT,
    zthes.FORMAT,
    marc.FORMAT,
    tbx.FORMAT,
    tei.FORMAT,
    obo.FORMAT,
    annif.FORMAT,
    table.FORMAT,
    table_writer.CSV,
    xlsx_writer.FORMAT,
    tagged.TAGGED,
    tagged.INDENTED,
    solr.FORMAT,
    levelled.FORMAT,
]
IMPORT_FORMATS = {format.name: format for format in FORMATS if format.read}
EXPORT_FORMATS = {format.name: format for format in FORMATS if format.write}

_DTD = re.compile(r"<!(ELEMENT|ENTITY|ATTLIST)\s")


def detect_format(file: ThesaurusFile) -> Format:
    """From the content; the name only settles a doubt. The first certain fit is taken."""
    if _DTD.match(re.sub(r"(?s)<!--.*?-->|<\?.*?\?>", "", file.start[:8000]).lstrip()):
        raise InputError(_("This is a DTD, not a thesaurus. Import the XML file that uses it."))
    fitting: dict[Fit, list[str]] = {}
    for name, format in IMPORT_FORMATS.items():
        if (fit := format.fits(file)) == Fit.CERTAIN:
            return format
        fitting.setdefault(fit, []).append(name)
    best = fitting[max(fitting)]
    if max(fitting) == Fit.NO:
        raise _unknown(file)
    if len(best) > 1:
        cause = _("The file fits more than one format. Set the option “format” to one of: %s.")
        raise InputError(cause % ", ".join(best))
    return IMPORT_FORMATS[best[0]]


def _unknown(file: ThesaurusFile) -> InputError:
    names = {"formats": ", ".join(IMPORT_FORMATS)}
    if file.is_xml:
        cause = _("XML with the root <%(root)s> is in none of the formats: %(formats)s.")
        names["root"] = etree.QName(file.root).localname
        return InputError(cause % names, line=file.root.sourceline)
    cause = _(
        "This is not SKOS, a table with headings or another known format. If it is, set the option "
        "“format” to one of: %(formats)s."
    )
    return InputError(cause % names)
