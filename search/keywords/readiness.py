"""Makes all that a first keyword search would wait for."""

from documents.access.rules import Access
from search.index.corpus import open_corpus
from search.index.emphasis import standings
from search.index.fields.table import fields_of
from search.index.jumps import jumps_of
from search.index.languages import held_languages
from search.keywords.parameters import SearchParameters
from search.keywords.service import search


def prepare_keywords(access: Access) -> None:
    """Call it inside `snapshot`."""
    for part in open_corpus(access):
        view = part.view
        view.stem_table(), view.element_table(), view.cards()
        for derive in (held_languages, fields_of, jumps_of):
            derive(view)
        standings(view.assembly)
        view.opening_passages(0, 1)
    # Whatever else is loaded or compiled at its first use.
    search(SearchParameters.read({"q": '"first words" OR second'}), access)
