"""ClaML (ISO 13120), in which WHO publishes its classifications. Each class names its parent."""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from lxml import etree

from documents.classifications.hierarchy import nest_by_parents
from documents.classifications.layout import Layout
from documents.classifications.tree import Classification, Entry, attribute_name, plain_text


def _entry(element: etree._Element) -> Entry:
    """Rubrics other than its label, such as inclusions, become attributes."""
    code = element.get("code", "")
    entry = Entry("", element.sourceline or 0, code)
    entry.add_attributes(
        {name: element.get(name, "") for name in ("kind", "usage") if element.get(name)}
    )
    for label in element.iterfind("Rubric/Label"):
        kind = label.getparent().get("kind", "")
        for part in label.iter("Fragment", "Para", "ListItem", "Reference", "Cell"):
            part.text = f" {part.text or ''}"
        if kind == "preferred" and not entry.label:
            entry.label = plain_text(label)
        else:
            entry.add_attributes({attribute_name(kind, ()): plain_text(label)})
    for meta in element.iterfind("Meta"):
        entry.add_attributes({attribute_name(meta.get("name", ""), ()): meta.get("value", "")})
    entry.label = entry.label or code
    return entry


def _nest(root: etree._Element, result: Classification) -> None:
    classes = root.findall("Class")
    # A parent's list of subclasses gives their order, and their place if they do not.
    listed = [
        (sub.get("code"), it.get("code", "")) for it in classes for sub in it.iterfind("SubClass")
    ]
    order, above = {code: at for at, (code, _parent) in enumerate(listed)}, dict(listed)
    rows = []
    for element in sorted(classes, key=lambda it: order.get(it.get("code"), len(order))):
        code, parents = element.get("code", ""), element.findall("SuperClass")
        for parent in [it.get("code", "") for it in parents] or [above.get(code, "")]:
            rows.append((code, parent, _entry(element)))
    if modified := root.findall("Class/ModifiedBy"):
        text = _("%d classes have modifiers, whose subdivisions were not added to the tree.")
        result.warn(modified[0].sourceline or 0, text % len(modified))
    nest_by_parents(rows, False, result)
    title = root.find("Title")
    result.title = "" if title is None else plain_text(title) or title.get("name", "")


LAYOUT = Layout("claml", gettext_lazy("ClaML"), xml_root="ClaML", nest_xml=_nest)
