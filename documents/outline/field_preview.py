"""Shows which fields a profile would find in a document, without storing anything."""

from typing import NamedTuple

import numpy as np
from lxml import etree

from documents.fields.extraction import add_fields
from documents.fields.names import in_shown_order
from documents.fields.values import own_fields
from documents.profiles.element_flags import element_flags
from documents.profiles.inheritance import with_shipped_facts
from documents.profiles.nodes import mark_nodes
from documents.profiles.profile import Profile
from documents.storage.markup import Markup
from documents.storage.window import Window

_EXAMPLES = 4


class FoundField(NamedTuple):
    name: str
    nodes: int
    examples: list[str]


class FieldPreview(NamedTuple):
    fields: list[FoundField]
    unread_dates: list[str]


def preview_fields(profile: Profile, xml: str) -> FieldPreview:
    """`xml` may break off between two tags."""
    root = etree.fromstring(xml, etree.XMLParser(recover=True, huge_tree=True))
    profile = with_shipped_facts(profile, root)
    markup = Markup.of(root)
    flags = element_flags(profile, markup, mark_nodes(profile, root, markup))
    window = Window(markup, np.arange(1, len(flags) + 1, dtype=np.int32), flags, 0, len(markup.xml))
    [whole] = window.cut([window.begin, window.end])
    unread = add_fields(profile, root, window, [whole])
    found: dict[str, list[list[str]]] = {}
    for _node, values in sorted(whole.fields.items()):
        for name, texts in own_fields(values).items():
            found.setdefault(name, []).append(texts)
    fields = []
    for name in in_shown_order(list(found)):
        distinct = dict.fromkeys(text for texts in found[name] for text in texts)
        fields.append(FoundField(name, len(found[name]), list(distinct)[:_EXAMPLES]))
    return FieldPreview(fields, unread)
