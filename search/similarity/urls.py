from django.urls import path

from search.similarity import views

pages = [path("similar/", views.similar_page, name="similar")]

api = [path("similar/", views.SimilarRoute.as_view(), name="similar")]
