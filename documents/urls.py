from django.urls import path

from documents.api import citations, documents, edits, images, trash, uploads
from documents.views import asides, history, links, reader, ticked, tree
from documents.views.documents import documents_page

pages = [
    path("documents/", documents_page, name="documents"),
    path("documents/<int:pk>/", reader.reader, name="reader"),
    path("documents/<int:pk>/link/", links.offer_link, name="link-to"),
    path("link/<str:collection>/<path:name>", links.follow_link, name="permalink"),
    path("documents/nodes/<int:pk>/children/", tree.tree_items, name="tree-items"),
    path("documents/<int:pk>/previews/<int:element>/", asides.preview, name="preview"),
    path("documents/<int:pk>/list/", ticked.ticked_page, name="ticked"),
    path("documents/<int:pk>/history/", history.history, name="history"),
    path("documents/<int:pk>/history/<int:edit>/undo/", history.undo, name="undo"),
    path("documents/<int:pk>/history/prune/", history.prune, name="prune-history"),
]

api = [
    path("trash/", trash.TrashRoute.as_view(), name="trash"),
    path("trash/<int:pk>/", trash.TrashItemRoute.as_view(), name="trash-item"),
    path("trash/<int:pk>/restore/", trash.RestoreRoute.as_view(), name="trash-restore"),
    path("uploads/", uploads.UploadsRoute.as_view(), name="uploads"),
    path("uploads/<int:pk>/", uploads.UploadRoute.as_view(), name="upload"),
    path("documents/", documents.DocumentsRoute.as_view(), name="documents"),
    path("documents/<int:pk>/", documents.DocumentRoute.as_view(), name="document"),
    path("documents/<int:pk>/export/", documents.ExportRoute.as_view(), name="document-export"),
    path("documents/<int:pk>/cite/", citations.CitationRoute.as_view(), name="document-cite"),
    path("documents/<int:pk>/outline/", documents.OutlineRoute.as_view(), name="document-outline"),
    path(
        "documents/<int:pk>/elements/<int:element>/",
        documents.ElementRoute.as_view(),
        name="document-element",
    ),
    path("documents/<int:pk>/files/<path:path>", images.ImageRoute.as_view(), name="document-file"),
    path("documents/<int:pk>/edits/", edits.EditsRoute.as_view(), name="document-edits"),
    path(
        "documents/<int:pk>/edits/<int:edit>/undo/",
        edits.UndoRoute.as_view(),
        name="document-undo",
    ),
    path("documents/<int:pk>/terms/", edits.DocumentTermsRoute.as_view(), name="document-terms"),
    path(
        "documents/<int:pk>/terms/<int:node>/",
        edits.DocumentTermRoute.as_view(),
        name="document-term",
    ),
    path(
        "documents/<int:pk>/terms/<int:node>/move/",
        edits.MoveTermRoute.as_view(),
        name="document-term-move",
    ),
]
