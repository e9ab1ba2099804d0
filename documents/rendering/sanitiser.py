"""The last step for all rendered HTML: nh3 keeps only text, list, table and MathML markup."""

import re
from collections.abc import Container
from functools import partial

import nh3


def names(text: str) -> set[str]:
    return set(text.split())


BLOCKS = names("""
    address article aside blockquote caption dd details div dl dt figcaption figure footer h2 h3
    h4 h5 h6 header hr li ol p pre section summary table tbody td tfoot th thead tr ul""")
MATHML = names("""
    math annotation menclose merror mfrac mi mmultiscripts mn mo mover mpadded mphantom
    mprescripts mroot mrow ms mspace msqrt mstyle msub msubsup msup mtable mtd mtext mtr munder
    munderover none semantics""")
_INLINE = names("""
    a abbr b bdi br cite code col colgroup del dfn em i img input ins kbd mark q rp rt ruby s samp
    small span strong sub sup time u var wbr""")
TAGS = BLOCKS | MATHML | _INLINE
DROPPED = names("script style head title template iframe object embed noscript")
_MATH_ATTRIBUTES = names("""
    accent accentunder columnalign columnspan depth display displaystyle encoding fence form
    largeop linethickness lspace mathvariant movablelimits notation rspace scriptlevel separator
    stretchy symmetric""")
_ATTRIBUTES = {
    "*": names("""
        id class title lang dir colspan rowspan scope start reversed open datetime tabindex
        aria-label data-node data-name data-tag data-n data-line"""),
    "a": {"href"},
    "img": names("src alt width height loading"),
    "input": {"value"},
    **dict.fromkeys(MATHML, _MATH_ATTRIBUTES),
}
# The only input there is: the box with which a visitor puts a part on the reader's list.
_FIXED = {"input": {"type": "checkbox"}}
# nh3 would write several fixed attributes in a different order each time.
_BOX, _TICK_BOX = ' type="checkbox">', ' type="checkbox" name="part" form="ticked">'
_LINK = re.compile(r"(https?://|ftp://|mailto:|/(?![/\\]))[^\x00-\x20]*", re.IGNORECASE)
EMBEDDED_IMAGE = re.compile(r"data:image/(png|jpeg|gif|webp);base64,[\w+/=\s]*")
ELEMENT_ID = re.compile(r"e\d+")


def sanitise(html: str, images: Container[str] = ()) -> str:
    """`images` has the addresses that an image may have, besides embedded ones."""
    return nh3.clean(
        html,
        tags=TAGS,
        clean_content_tags=DROPPED,
        attributes=_ATTRIBUTES,
        set_tag_attribute_values=_FIXED,
        attribute_filter=partial(_allowed_value, images),
        url_schemes={"http", "https", "ftp", "mailto", "data"},
        link_rel=None,
    ).replace(_BOX, _TICK_BOX)


def _allowed_value(images: Container[str], _tag: str, name: str, value: str) -> str | None:
    match name:
        case "id":
            return _own_id(value)
        case "href" if value.startswith("#"):
            return "#" + _own_id(value[1:])
        case "href":
            return value if _LINK.fullmatch(value) else None
        case "src":
            return value if value in images or EMBEDDED_IMAGE.fullmatch(value) else None
        case "tabindex":
            return "0"
    return value


def _own_id(value: str) -> str:
    """Keeps a stylesheet's ids apart from those of the page around it."""
    return value if ELEMENT_ID.fullmatch(value) else f"x-{value}"
