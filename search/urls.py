from django.urls import path

from search.keywords import views as keywords

pages = [
    path("", keywords.search_page, name="home"),
    path("search/", keywords.search_page, name="search"),
]

api = [
    path("search/", keywords.SearchRoute.as_view(), name="search"),
]
