"""Imports of uploaded files, at once or from a queue in the database."""
