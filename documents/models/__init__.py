from documents.models.collection import Collection, Grant
from documents.models.document import Attachment, Document, ElementRange, Partition, Store
from documents.models.fields import FieldSet
from documents.models.history import Edit, EditPack, Operation
from documents.models.image import Image, ImageHost
from documents.models.outline import NodeKind, NodeName, OutlineNode
from documents.models.presentation import SavedProfile, Stylesheet
from documents.models.profile import AppliedProfile
from documents.models.publication import Publication
from documents.models.site import Site
from documents.models.subjects import SubjectDecision
from documents.models.trash import TrashItem, TrashKind, TrashPack
from documents.models.upload import Upload, UploadChunk, UploadKind, UploadState

__all__ = [
    "AppliedProfile",
    "Attachment",
    "Collection",
    "Document",
    "Edit",
    "EditPack",
    "ElementRange",
    "FieldSet",
    "Grant",
    "Image",
    "ImageHost",
    "NodeKind",
    "NodeName",
    "Operation",
    "OutlineNode",
    "Partition",
    "Publication",
    "SavedProfile",
    "Site",
    "Store",
    "Stylesheet",
    "SubjectDecision",
    "TrashItem",
    "TrashKind",
    "TrashPack",
    "Upload",
    "UploadChunk",
    "UploadKind",
    "UploadState",
]
