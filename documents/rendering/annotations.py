"""Works out what is slow or clumsy in XSLT 1.0, and notes it on a copy of the XML.

Element names lose their namespaces, except MathML's, so one stylesheet serves every version of a
vocabulary. `templates/xslt/generic.xsl` lists the attributes that are added.
"""

import re
from collections.abc import Iterator
from copy import deepcopy
from itertools import islice, takewhile

from lxml import etree

from documents.profiles.expressions import split_tag
from documents.profiles.labels import text_of
from documents.profiles.profile import Profile
from documents.rendering.tables import place_cells
from documents.storage.roles import Role, RoleSet
from documents.text.roles import DEFAULT_TABLE, RoleTable, role_table

DODI = "{urn:dodi}"
MATHML = "http://www.w3.org/1998/Math/MathML"
_LEVEL, _LABEL = DODI + "level", DODI + "label"
# Elements among which a heading is sought. A whole work's title may follow long lists of subjects.
_HEADING_SEARCH, _TITLE_SEARCH = 120, 600
_DEEPEST_HEADING = 6
_are_blocks = RoleSet(Role.BLOCK, Role.PARAGRAPH, Role.LINE)
_are_paragraphs = RoleSet(Role.PARAGRAPH, Role.LINE)
_are_faces = RoleSet(Role.STYLE, Role.WORD, Role.BREAK, Role.JOIN)
_are_glued = RoleSet(Role.STYLE, Role.OPTIONAL, Role.JOIN, Role.CHOICE)
_WORD_START = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])|[-_.]")


def prepare(root: etree._Element, profile: Profile) -> etree._Element:
    root = deepcopy(root)
    root.tail = None
    etree.strip_tags(root, etree.Comment, etree.ProcessingInstruction)
    roles = role_table(profile.roles)
    _describe(root, roles, is_inline=False, captions={})
    place_cells(root)
    nodes = [element for element in root.iter() if element.get(_LEVEL) is not None]
    members = set(nodes)
    for node, rank in zip(nodes, _ranks(nodes, profile.aligned), strict=True):
        node.set(DODI + "rank", str(rank))
        heading = _mark_heading(node, members, str(rank), roles)
        if heading is not None and profile.stylesheet == "generic" and not profile.aligned:
            _lift(heading, node)
    return root


def _describe(
    element: etree._Element, roles: RoleTable, is_inline: bool, captions: dict[str, str]
) -> None:
    namespace, name = split_tag(element.tag)
    if namespace == MATHML or name == "math":
        for part in element.iter():
            part.tag = f"{{{MATHML}}}{split_tag(part.tag)[1]}"
        return
    if namespace:
        element.tag = name
    children = list(element)
    has_text = any(text and not text.isspace() for text in _texts(element, children))
    if is_inline:
        element.set(DODI + "role", "inline")
    else:
        element.set(DODI + "role", "text" if has_text or not children else "group")
        if name not in captions:
            captions[name] = _WORD_START.sub(" ", name).lower()
        element.set(DODI + "name", captions[name])
    in_line = has_text or is_inline or roles.role_of(name, element.attrib) in _are_paragraphs
    names = [split_tag(child.tag)[1].lower() for child in children]
    stated = [
        roles.role_of(*pair, name)
        for pair in zip(names, (one.attrib for one in children), strict=True)
    ]
    for index, (child, name, role) in enumerate(zip(children, names, stated, strict=True)):
        is_face = role in _are_faces and name not in roles.doubtful
        # A title amid text is that of a work, not a heading.
        is_block = role in _are_blocks and not (name == "title" and in_line)
        flows = (is_face or (in_line and not is_block)) and child.get(_LEVEL) is None
        _describe(child, roles, flows, captions)
        if index and name == names[index - 1] and not flows:
            child.set(DODI + "again", "")
        # Two fields that touch are still two words.
        if index + 1 == len(children) or child.tail:
            continue
        is_sign = not (children[index + 1].text or "a")[0].isalnum()
        if not (flows and (role in _are_glued or stated[index + 1] in _are_glued or is_sign)):
            child.tail = " "


def _texts(element: etree._Element, children: list[etree._Element]) -> Iterator[str | None]:
    yield element.text
    for child in children:
        yield child.tail


def _ranks(nodes: list[etree._Element], is_aligned: bool) -> Iterator[int]:
    """The HTML heading level of each node: from 2, and never skipping one."""
    above: list[etree._Element] = []
    for node in nodes:
        level = int(node.get(_LEVEL))
        # Dummies make levels jump, so there only the XML's own nesting tells who owns whom.
        ancestors = set(node.iterancestors()) if is_aligned else ()
        while above and not (
            above[-1] in ancestors if is_aligned else int(above[-1].get(_LEVEL)) < level
        ):
            above.pop()
        yield min(2 + len(above), _DEEPEST_HEADING)
        if level:
            above.append(node)


def _mark_heading(
    node: etree._Element, nodes: set[etree._Element], rank: str, roles: RoleTable
) -> etree._Element | None:
    """Finds the text that the label came from. Without any, the label itself is to be shown."""
    label = node.get(_LABEL, "")
    is_cut = label.endswith("…")

    def is_label(text: str) -> bool:
        text = " ".join(text.split())
        return text.startswith(label[:-1]) if is_cut else text == label

    if not label:
        return None
    if is_label(node.text or "") and not (len(node) and (node[0].tail or "").strip()):
        heading = etree.Element(DODI + "heading", {DODI + "heading": rank})
        heading.text, node.text = node.text, None
        node.insert(0, heading)
        return heading
    is_work = node.get(_LEVEL) == "0"
    for part in islice(_own_parts(node, nodes), _TITLE_SEARCH if is_work else _HEADING_SEARCH):
        if is_label(text_of(part, nodes, roles)) and not _only_wraps(part):
            is_prose = DEFAULT_TABLE.role_of(part.tag, {}) in _are_paragraphs
            if is_prose or not nodes.isdisjoint(part.iter()):
                return None
            part.set(DODI + "heading", rank)
            return part
    if not is_work and not is_label(text_of(node, nodes, roles)):
        node.set(DODI + "unheaded", "")
    return None


def _lift(heading: etree._Element, node: etree._Element) -> None:
    """A record reads best with its title first, wherever among the fields that is stored."""
    if heading.getparent().get(DODI + "role") == node.get(DODI + "role") == "group":
        for wrapper in takewhile(lambda above: above is not node, heading.iterancestors()):
            wrapper.set(DODI + "role", "wrapper")
        node.insert(0, heading)


def _own_parts(element: etree._Element, nodes: set[etree._Element]) -> Iterator[etree._Element]:
    for child in element:
        if child not in nodes:
            yield child
            yield from _own_parts(child, nodes)


def _only_wraps(element: etree._Element) -> bool:
    is_title = element.tag.lower().endswith(("title", "head"))
    if element.get(DODI + "role") != "group":
        return False
    return not is_title or any(child.tag.lower().endswith("title") for child in element)
