"""Short ways to put made-up documents in the store and to ask it things."""

import tempfile
from pathlib import Path

from lxml import etree

from core.files.sources import Source
from documents.access.content import Content
from documents.access.rules import Access
from documents.importer import ImportOptions, import_sources
from documents.models import Document, Grant, OutlineNode
from search.keywords.parameters import SearchParameters
from search.keywords.service import search
from thesaurus.models import Concept, Relation, Term, Thesaurus


def store_all(files, **options):
    """Imports {name: XML}, and returns the documents in the same order."""
    with tempfile.TemporaryDirectory() as folder:
        sources = []
        for number, (name, xml) in enumerate(files.items()):
            path = Path(folder, str(number))
            path.write_bytes(xml if isinstance(xml, bytes) else xml.encode())
            sources.append(Source(name, path, Path(folder)))
        report = import_sources(sources, ImportOptions(**options))
    assert not report.failures, report.failures
    keys = {result.name: result.document for result in report.files}
    return [Document.objects.get(pk=keys[name]) for name in files]


def store(xml, name="made-up.xml", **options):
    return store_all({name: xml}, **options)[0]


def exported(document, access=None, **options):
    document.refresh_from_db()
    return "".join(Content(document, access or Access.everything(), **options).document_xml())


def canonical(xml):
    """C14N with comments."""
    parser = etree.XMLParser(huge_tree=True)
    root = etree.fromstring(xml if isinstance(xml, bytes) else xml.encode(), parser)
    return etree.tostring(root.getroottree(), method="c14n", with_comments=True)


def find(query, access=None, **parameters):
    given = SearchParameters.read({"q": query, "limit": 1000, **parameters})
    return search(given, access or Access.everything())


def node(label, **fields):
    return OutlineNode.objects.exclude(dummy_id=1).get(label=label, **fields)


def grant(collection, group=None, max_level=None, subtrees=None):
    """To every visitor, unless a group is given."""
    made = Grant.objects.create(
        collection=collection, group=group, max_level=max_level, subtrees_only=subtrees is not None
    )
    made.subtrees.set(subtrees or [])
    return made


def concept(label, *synonyms, broader=None, related=None, thesaurus="made-up"):
    home, _created = Thesaurus.objects.get_or_create(name=thesaurus)
    made = Concept.objects.create(thesaurus=home, label=label)
    Term.objects.create(concept=made, text=label, kind="preferred")
    for text in synonyms:
        Term.objects.create(concept=made, text=text)
    if broader:
        Relation.objects.create(source=made, kind="broader", target=broader)
    if related:
        Relation.objects.create(source=made, kind="related", target=related)
        Relation.objects.create(source=related, kind="related", target=made)
    return made


def paragraphs(*texts):
    """A document for each text, named by its place."""
    return store_all({str(at): f"<doc><p>{text}</p></doc>" for at, text in enumerate(texts)})


def found_in(query, **parameters):
    """The places of the `paragraphs` that have hits, best first."""
    return [int(hit["document"]["name"]) for hit in find(query, **parameters)["results"]]


def snippets(query, **parameters):
    return [hit["snippet"] for hit in find(query, **parameters)["results"]]
