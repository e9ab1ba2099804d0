"""Joins works that are kept in several files, before they are imported."""
