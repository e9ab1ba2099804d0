from documents.access.rules import Access
from search.xpath.parameters import XPathParameters
from search.xpath.service import query_structure


def ask(expression, access=None, **parameters):
    given = XPathParameters.read({"q": expression, "limit": 1000, **parameters})
    return query_structure(given, access or Access.everything())


def paths(expression, access=None, **parameters):
    return [hit["path"] for hit in ask(expression, access, **parameters)["results"]]


def values(expression, access=None, **parameters):
    return [hit["value"] for hit in ask(expression, access, **parameters)["results"]]
