from django.urls import path

from thesaurus.api.skosmos import concepts, search, vocabularies

_ANYWHERE = {
    "search": search.SearchRoute.as_view(),
    "label": concepts.LabelRoute.as_view(),
    "data": concepts.DataRoute.as_view(),
    "types": vocabularies.TypesRoute.as_view(),
}
_IN_VOCABULARY = {
    **_ANYWHERE,
    "": vocabularies.VocabularyRoute.as_view(),
    "lookup": search.LookupRoute.as_view(),
    "topConcepts": vocabularies.TopConceptsRoute.as_view(),
    "groups": vocabularies.GroupsRoute.as_view(),
    "groupMembers": vocabularies.GroupMembersRoute.as_view(),
    **{
        name: concepts.NeighboursRoute.as_view(relation=name)
        for name in ("broader", "narrower", "children", "related")
    },
    **{
        f"{name}Transitive": concepts.TransitiveRoute.as_view(relation=name)
        for name in ("broader", "narrower")
    },
}

urlpatterns = [
    path("vocabularies", vocabularies.VocabulariesRoute.as_view()),
    *(path(name, view) for name, view in _ANYWHERE.items()),
    *(path(f"<str:vocabulary>/{name}", view) for name, view in _IN_VOCABULARY.items()),
]
