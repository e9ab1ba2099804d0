"""Passages as plain text."""

from collections.abc import Sequence

from documents.storage.partition_rows import read_packed
from documents.text.display import tidy
from search.index.view import View
from search.index.xml_text import XmlText
from search.results.wording import passage_text


def plain_passages(wanted: Sequence[tuple[View, Sequence[int]]]) -> list[list[str]]:
    """Takes their indexes. What a view hides is not in their text."""
    passages = [list(map(view.passage, indexes)) for view, indexes in wanted]
    keys = {passage.partition for some in passages for passage in some}
    xml = XmlText.of(read_packed(keys))
    return [[tidy(passage_text(passage, xml)) for passage in some] for some in passages]
