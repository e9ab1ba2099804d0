"""The ids that a source gives its own elements."""

import re
from collections.abc import Sequence

import numpy as np
from django.utils.translation import gettext as _
from lxml import etree

from core.arrays import Ints
from core.errors import InputError
from documents.storage.flags import ANCHORED
from documents.storage.markup import Markup, Tag, unescape

USUAL_ANCHORS = ("xml:id", "id", "eId")
_XML = "{http://www.w3.org/XML/1998/namespace}"


def check_anchor_name(name: str) -> None:
    if not re.fullmatch(r"(?:xml:)?[^\W\d][\w.-]*", name):
        raise InputError(_("“%s” is not an attribute's name. Only xml: may prefix it.") % name)


def anchor_in(tag: Tag, names: Sequence[str]) -> str:
    attributes = dict(tag.attributes)
    return next((unescape(attributes[name]) for name in names if attributes.get(name)), "")


def anchored_flags(names: Sequence[str], markup: Markup) -> Ints:
    has_anchor = np.zeros(len(markup.tags), dtype=np.int32)
    has_anchor[
        [
            number
            for number, tag in enumerate(markup.tags)
            for name, value in tag.attributes
            if name in names and value
        ]
    ] = ANCHORED
    return has_anchor[markup.element_tag]


class NearestAnchors(dict[etree._Element | None, str]):
    """Each element's own anchor, or else the nearest one above it."""

    def __init__(self, names: Sequence[str]) -> None:
        super().__init__({None: ""})
        self._names = [name.replace("xml:", _XML) for name in names]

    def __missing__(self, element: etree._Element) -> str:
        own = next(filter(None, map(element.get, self._names)), "")
        self[element] = anchor = own or self[element.getparent()]
        return anchor
