"""The hierarchy of a Zthes thesaurus. Its records are flat, and `BT` and `NT` relate them."""

from django.utils.translation import gettext_lazy
from lxml import etree

from documents.classifications.hierarchy import nest_by_parents
from documents.classifications.layout import Layout
from documents.classifications.tree import Classification, Entry, attribute_name, plain_text


def _field(element: etree._Element, name: str) -> str:
    return plain_text(element.find(f"{{*}}{name}"))


def _key(element: etree._Element) -> str:
    return _field(element, "termId") or _field(element, "termName")


def _name(element: etree._Element) -> str:
    name, qualifier = _field(element, "termName"), _field(element, "termQualifier")
    return f"{name} ({qualifier})" if qualifier else name


def _nest(root: etree._Element, result: Classification) -> None:
    terms = {_key(term): term for term in root.iter("{*}term")}
    parents: dict[str, dict[str, None]] = {}
    entries = {key: Entry(_name(it) or key, it.sourceline or 0, key) for key, it in terms.items()}
    for key, term in terms.items():
        for note in term.iterfind("{*}termNote"):
            entries[key].add_attributes({"note": plain_text(note)})
        for relation in term.iterfind("{*}relation"):
            kind, other = _field(relation, "relationType").upper(), _key(relation)
            name = entries[other].label if other in entries else _name(relation)
            if kind in ("BT", "NT"):
                narrower, broader = (key, other) if kind == "BT" else (other, key)
                parents.setdefault(narrower, {})[broader] = None
                entries.setdefault(other, Entry(name or other, relation.sourceline or 0, other))
            elif kind == "USE" and other in entries:
                entries[other].add_attributes({"uf": entries[key].label})
            else:
                entries[key].add_attributes({attribute_name(kind, ()): name})
    rows = [
        (key, parent, Entry(entry.label, entry.line, key, entry.attributes))
        for key, entry in entries.items()
        if key not in terms or _field(terms[key], "termType").upper() != "ND" or key in parents
        for parent in parents.get(key, [""])
    ]
    nest_by_parents(rows, False, result)


LAYOUT = Layout("zthes", gettext_lazy("Zthes"), xml_root="Zthes", nest_xml=_nest)
