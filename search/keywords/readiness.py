"""Makes all that a first keyword search would wait for."""

from documents.access.rules import Access
from search.index.corpus import open_corpus, searched_languages
from search.index.emphasis import standings
from search.index.fields.table import fields_of
from search.index.jumps import jumps_of
from search.index.openings import opening_passages
from search.index.view import View
from search.keywords.parameters import SearchParameters
from search.keywords.service import search


def prepare_keywords(access: Access) -> None:
    """Call it inside `snapshot`."""
    for part in (parts := open_corpus(access)):
        view = part.view
        for derive in (View.stem_table, fields_of, jumps_of):
            derive(view)
        standings(view.assembly)
        opening_passages(view, 0, 1)
    searched_languages(parts)
    # Whatever else is loaded or compiled at its first use.
    search(SearchParameters.read({"q": '"first words" OR second'}), access)
