from documents.access.rules import Access
from search.similarity.parameters import SimilarParameters
from search.similarity.service import similar
from thesaurus.models import Concept, Term, Thesaurus


def ask(access=None, prune=True, file=None, **given):
    parameters = SimilarParameters.read({"limit": 100, **given}) | {"file": file}
    return similar(parameters, access or Access.everything(), prune=prune)


def scores(**given):
    return {hit["document"]["name"]: hit["score"] for hit in ask(**given)["results"]}


def add_synonyms(*groups, name="made up", **fields):
    thesaurus = Thesaurus.objects.create(name=name, **fields)
    for terms in groups:
        concept = Concept.objects.create(thesaurus=thesaurus, label=terms[0])
        for text in terms:
            Term.objects.create(concept=concept, text=text)
    return thesaurus
