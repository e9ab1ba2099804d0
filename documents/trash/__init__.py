"""Deleted documents and thesauri, which can be restored for a while."""
