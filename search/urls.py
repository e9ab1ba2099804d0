from django.urls import path

from search.api import subjects
from search.api.concordance import ConcordanceRoute
from search.api.evidence import EffectRoute, EvidenceRoute, SwampingRoute, UnusedRoute
from search.api.facets import FacetsRoute
from search.api.keywords import SearchRoute
from search.api.lookup import LookupRoute, LookupSuggestRoute
from search.api.similarity import SimilarRoute
from search.api.xpath import PathsRoute, XPathRoute
from search.api.xquery import XQueryRoute
from search.views.browse import browse_page
from search.views.concordance import concordance_page
from search.views.evidence import fragments_page, swamping_page, unused_page
from search.views.keywords import search_page
from search.views.lookup import lookup_page
from search.views.similarity import similar_page
from search.views.xpath import structure_page

pages = [
    path("", search_page, name="home"),
    path("search/", search_page, name="search"),
    path("browse/", browse_page, name="browse"),
    path("concordance/", concordance_page, name="concordance"),
    path("lookup/", lookup_page, name="lookup"),
    path("structure/", structure_page, name="structure"),
    path("thesauri/concepts/<int:key>/fragments/", fragments_page, name="concept-fragments"),
    path("thesauri/<int:key>/unused/", unused_page, name="unused-terms"),
    path("thesauri/<int:key>/swamping/", swamping_page, name="swamping-terms"),
    path("similar/", similar_page, name="similar"),
]

api = [
    path("search/", SearchRoute.as_view(), name="search"),
    path("facets/", FacetsRoute.as_view(), name="facets"),
    path("concordance/", ConcordanceRoute.as_view(), name="concordance"),
    path("lookup/", LookupRoute.as_view(), name="lookup"),
    path("lookup/suggest/", LookupSuggestRoute.as_view(), name="lookup-suggest"),
    path("xpath/", XPathRoute.as_view(), name="xpath"),
    path("xquery/", XQueryRoute.as_view(), name="xquery"),
    path("xpath/paths/", PathsRoute.as_view(), name="xpath-paths"),
    path("terms/evidence/", EvidenceRoute.as_view(), name="term-evidence"),
    path("terms/effect/", EffectRoute.as_view(), name="term-effect"),
    path("thesauri/<int:id>/swamping/", SwampingRoute.as_view(), name="swamping-terms"),
    path("thesauri/<int:id>/unused/", UnusedRoute.as_view(), name="unused-terms"),
    path("similar/", SimilarRoute.as_view(), name="similar"),
    path("thesauri/<int:id>/suggest/", subjects.SuggestSubjectsRoute.as_view(), name="suggest"),
    path("thesauri/<int:id>/train/", subjects.TrainSubjectsRoute.as_view(), name="train"),
    path("subjects/", subjects.SubjectDecisionsRoute.as_view(), name="subjects"),
    path("subjects/<int:pk>/", subjects.SubjectDecisionRoute.as_view(), name="subject"),
]
