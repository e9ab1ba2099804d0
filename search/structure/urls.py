from django.urls import path

from search.structure import views

pages = [path("structure/", views.structure_page, name="structure")]

api = [
    path("xpath/", views.XPathRoute.as_view(), name="xpath"),
    path("xpath/paths/", views.PathsRoute.as_view(), name="xpath-paths"),
]
