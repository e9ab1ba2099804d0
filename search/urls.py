from django.urls import path

from search.curation import urls as curation
from search.keywords import views as keywords
from search.lookup import views as lookup
from search.similarity import urls as similarity
from search.structure import urls as structure

pages = [
    path("", keywords.search_page, name="home"),
    path("search/", keywords.search_page, name="search"),
    path("lookup/", lookup.lookup_page, name="lookup"),
    *structure.pages,
    *curation.pages,
    *similarity.pages,
]

api = [
    path("search/", keywords.SearchRoute.as_view(), name="search"),
    path("lookup/", lookup.LookupRoute.as_view(), name="lookup"),
    path("lookup/suggest/", lookup.LookupSuggestRoute.as_view(), name="lookup-suggest"),
    *structure.api,
    *curation.api,
    *similarity.api,
]
