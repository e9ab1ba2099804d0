from documents.admin import collections, documents, profiles, stylesheets, uploads

__all__ = ["collections", "documents", "profiles", "stylesheets", "uploads"]
