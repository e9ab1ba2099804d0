from django.urls import path

from documents.editing import api as routes
from documents.editing import pages as views

pages = [
    path("documents/<int:pk>/history/", views.history, name="history"),
    path("documents/<int:pk>/history/<int:edit>/undo/", views.undo, name="undo"),
]

api = [
    path("documents/<int:pk>/edits/", routes.EditsRoute.as_view(), name="document-edits"),
    path(
        "documents/<int:pk>/edits/<int:edit>/undo/",
        routes.UndoRoute.as_view(),
        name="document-undo",
    ),
    path("documents/<int:pk>/terms/", routes.DocumentTermsRoute.as_view(), name="document-terms"),
    path(
        "documents/<int:pk>/terms/<int:node>/",
        routes.DocumentTermRoute.as_view(),
        name="document-term",
    ),
    path(
        "documents/<int:pk>/terms/<int:node>/move/",
        routes.MoveTermRoute.as_view(),
        name="document-term-move",
    ),
]
