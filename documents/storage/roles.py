"""What an element is to the reader: a block or inline, an outline node, and so on."""

from collections.abc import Iterable

import numpy as np

from core.arrays import Ints
from documents.storage.flags import BLOCK, DUMMY, MIXED, NODE, RANK_SHIFT
from documents.storage.marks import NodeMark
from documents.storage.markup import Markup

# A change of type face, which may fall inside a word.
STYLES = frozenset(
    """
    b i u s em strong bold italic underline overline strike sc sub sup inf subscript superscript
    hi emph emphasis span font small big tt monospace roman sans-serif styled-content
    c g seg supplied unclear add ex
    """.split()  # noqa: SIM905
)
# Inline, but never part of the word that they touch.
SEPARATORS = frozenset(
    """
    xref fnref footnoteref ptr lb br break pb cb milestone gap space img inline-graphic
    inline-formula w pc stage
    """.split()  # noqa: SIM905
)
# Blocks even in the midst of text.
BLOCKS = frozenset(
    """
    p para simpara div sec section head title caption note fn footnote list ul ol dl li item
    list-item listitem def-list table table-wrap tr row td th cell entry fig fig-group figure
    boxed-text disp-quote disp-formula blockquote pre programlisting l lg sp speaker media
    supplementary-material
    """.split()  # noqa: SIM905
)
# Inline when their parent holds nothing but such elements and spaces.
_INLINE = (STYLES | SEPARATORS) - {"stage", "c", "s", "u", "add"}
# Single letters are also the usual names in ad hoc data, where `<b>` is just a field.
_AMBIGUOUS = frozenset(["b", "i", "g", "w"])


def assign_roles(markup: Markup, marks: Iterable[NodeMark], mixed: Ints | None = None) -> Ints:
    """The flags of each element. `mixed` names elements whose own text may lie elsewhere."""
    flags = np.zeros(len(markup.depth), dtype=np.int32)
    written = np.flatnonzero(markup.text_length)
    is_blank = np.fromiter(map(str.isspace, filter(None, markup.texts)), bool, len(written))
    flags[markup.text_owner[written[~is_blank]]] = MIXED
    if mixed is not None:
        flags[mixed] = MIXED

    names = [name.lower() for name in markup.names]
    known_inline = np.array([name in _INLINE for name in names])[markup.name]
    known_block = np.array([name in BLOCKS for name in names])[markup.name]
    ambiguous = np.array([name in _AMBIGUOUS for name in names])[markup.name]
    in_prose = known_block | known_inline
    in_text = (flags[markup.parent] & MIXED) > 0
    is_inline = (in_text & ~known_block) | (known_inline & (in_prose[markup.parent] | ~ambiguous))
    flags[~is_inline] |= BLOCK

    for mark in marks:
        flags[mark.ordinal] |= NODE | BLOCK | mark.rank << RANK_SHIFT | DUMMY * mark.is_dummy
    flags[0] |= BLOCK
    return flags
