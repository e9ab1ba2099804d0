from documents.admin import (
    collections,
    documents,
    image_hosts,
    profiles,
    stylesheets,
    trash,
    uploads,
)

__all__ = ["collections", "documents", "image_hosts", "profiles", "stylesheets", "trash", "uploads"]
