from django.urls import path

from documents.editing import urls as editing
from documents.web import api as routes
from documents.web import listing, reader, uploading

pages = [
    path("documents/", listing.documents_page, name="documents"),
    path("documents/<int:pk>/", reader.reader, name="reader"),
    path("documents/nodes/<int:pk>/children/", reader.tree_items, name="tree-items"),
    *editing.pages,
]

api = [
    path("uploads/", uploading.UploadsRoute.as_view(), name="uploads"),
    path("uploads/<int:pk>/", uploading.UploadRoute.as_view(), name="upload"),
    path("documents/", routes.DocumentsRoute.as_view(), name="documents"),
    path("documents/<int:pk>/", routes.DocumentRoute.as_view(), name="document"),
    path("documents/<int:pk>/export/", routes.ExportRoute.as_view(), name="document-export"),
    path("documents/<int:pk>/outline/", routes.OutlineRoute.as_view(), name="document-outline"),
    path(
        "documents/<int:pk>/elements/<int:element>/",
        routes.ElementRoute.as_view(),
        name="document-element",
    ),
    *editing.api,
]
