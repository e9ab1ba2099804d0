"""Suggests concepts of a thesaurus as the subjects of a text."""
