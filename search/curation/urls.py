from django.urls import path

from search.curation import views

pages = [
    path("thesauri/concepts/<int:key>/fragments/", views.fragments_page, name="concept-fragments"),
    path("thesauri/<int:key>/unused/", views.unused_page, name="unused-terms"),
]

api = [
    path("terms/evidence/", views.EvidenceRoute.as_view(), name="term-evidence"),
    path("thesauri/<int:id>/unused/", views.UnusedRoute.as_view(), name="unused-terms"),
]
