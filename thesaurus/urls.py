from django.urls import URLPattern, path
from rest_framework.routers import SimpleRouter

from thesaurus.api import concepts, reconciliation, review, terms, thesauri
from thesaurus.views import pages as views

pages: list[URLPattern] = [
    path("thesauri/", views.thesaurus_list, name="thesauri"),
    path("thesauri/<int:key>/", views.thesaurus_page, name="thesaurus"),
    path("thesauri/<int:key>/index/", views.index_page, name="thesaurus-index"),
    path("thesauri/<int:key>/level/", views.level_items, name="thesaurus-level"),
    path("thesauri/concepts/<int:key>/", views.concept_page, name="concept"),
]

router = SimpleRouter()
router.register("thesauri", thesauri.ThesaurusViewSet, "thesaurus")
router.register("concepts", concepts.ConceptViewSet, "concept")
router.register("terms", terms.TermViewSet, "term")
router.register("changes", review.ChangeViewSet, "change")
router.register("proposals", review.ProposalViewSet, "proposal")

api = [
    *router.urls,
    path("thesauri/<int:id>/reconcile/", reconciliation.ReconcileView.as_view(), name="reconcile"),
    # A POST cannot be redirected to the address with a slash.
    path("thesauri/<int:id>/reconcile", reconciliation.ReconcileView.as_view(schema=None)),
    path("thesauri/<int:id>/reconcile/suggest/", reconciliation.SuggestView.as_view()),
    path("thesauri/<int:id>/reconcile/view/", reconciliation.EntityView.as_view()),
]
