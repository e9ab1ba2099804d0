"""A DITA subject scheme. A `subjectdef` with a `keyref` adds to one that is defined elsewhere."""

from collections.abc import Iterator

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from lxml import etree

from documents.classifications.hierarchy import nest_by_parents
from documents.classifications.layout import Layout
from documents.classifications.tree import Classification, Entry, plain_text

_SUBJECTS = ("subjectdef", "subjectHead")
# These relate subjects, or bind them to attributes, and say nothing of their place.
_NO_HIERARCHY = ("enumerationdef", "relatedSubjects", "subjectRelTable", "topicmeta", "title")


def _entry(element: etree._Element, key: str) -> Entry:
    title = element.find("*/navtitle")
    if title is not None and title.getparent().tag not in ("topicmeta", "subjectHeadMeta"):
        title = None
    label = element.get("navtitle", "") if title is None else plain_text(title)
    entry = Entry(label or key, element.sourceline or 0, "" if key[0] == "#" else key)
    for description in element.iterfind("topicmeta/shortdesc"):
        entry.add_attributes({"description": plain_text(description)})
    if element.get("href"):
        entry.add_attributes({"href": element.get("href", "")})
    return entry


def _subjects(
    parent: etree._Element, above: str, result: Classification
) -> Iterator[tuple[etree._Element, str, str]]:
    """Each with its key and that of the subject above it."""
    for element in parent.iterchildren(etree.Element):
        if element.tag in _SUBJECTS:
            keys = (element.get("keys") or element.get("keyref") or "").split()
            key = keys[0] if keys else "#" + element.getroottree().getpath(element)
            yield element, key, above
            yield from _subjects(element, key, result)
        elif element.tag == "schemeref":
            text = _("The scheme “%s” is another file, and was not read.")
            result.warn(element.sourceline or 0, text % element.get("href", ""))
        elif element.tag not in _NO_HIERARCHY:
            yield from _subjects(element, "" if element.tag == "hasRelated" else above, result)


def _nest(root: etree._Element, result: Classification) -> None:
    subjects = list(_subjects(root, "", result))
    defining = {key: it for it, key, _above in reversed(subjects)}
    defining |= {key: it for it, key, _above in reversed(subjects) if it.get("keys")}
    placed = {key for _element, key, above in subjects if above}
    rows = [
        (key, above, _entry(defining[key], key))
        for _element, key, above in subjects
        if above or key not in placed
    ]
    nest_by_parents(rows, False, result)
    result.title = plain_text(root.find("title")) or root.get("title", "")


LAYOUT = Layout(
    "dita", gettext_lazy("DITA subject scheme"), xml_root="subjectScheme", nest_xml=_nest
)
