"""Edits in place. The XML, the outline and the index change in one transaction."""

from documents.editing.elements import edit_document
from documents.editing.terms import add_term, move_term, remove_term, rename_term
from documents.editing.undo import undo_edit

__all__ = ["add_term", "edit_document", "move_term", "remove_term", "rename_term", "undo_edit"]
