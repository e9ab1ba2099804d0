"""Compares two versions of a document: what remains, what differs, and what comes to be shown."""
