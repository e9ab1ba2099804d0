from documents.models.collection import Collection, Grant
from documents.models.document import Attachment, Document, ElementRange, Partition, Store
from documents.models.outline import NodeKind, NodeName, OutlineNode
from documents.models.presentation import SavedProfile, Stylesheet

__all__ = [
    "Attachment",
    "Collection",
    "Document",
    "ElementRange",
    "Grant",
    "NodeKind",
    "NodeName",
    "OutlineNode",
    "Partition",
    "SavedProfile",
    "Store",
    "Stylesheet",
]
