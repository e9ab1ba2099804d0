from documents.admin import (
    collections,
    documents,
    image_hosts,
    profiles,
    site,
    stylesheets,
    trash,
    uploads,
)

__all__ = [
    "collections",
    "documents",
    "image_hosts",
    "profiles",
    "site",
    "stylesheets",
    "trash",
    "uploads",
]
