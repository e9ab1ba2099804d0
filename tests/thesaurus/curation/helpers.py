"""Every sample in this folder's tests is made up."""

from django.contrib.auth.models import Group, User

from documents.classifications.importer import import_classification
from documents.importer import ImportOptions, import_paths
from documents.models import Document
from thesaurus.curation.concepts import ConceptEdit, create_concept
from thesaurus.models import Change, Concept, NodeLink, Note, Relation, Term

BODY = """body
  internal department(내과)
    respiratory disease
      asthma
      pleurisy
  surgery
    bruise
"""
PLAY = """<PLAY><TITLE>The Sexton's Holiday</TITLE><ACT><TITLE>ACT I</TITLE>
<SCENE><TITLE>A churchyard</TITLE>
<SPEECH><SPEAKER>SEXTON</SPEAKER>
<LINE>I know this skull for Yorick's by its grin.</LINE>
<LINE>He was the king's jester, and owed me a tankard.</LINE></SPEECH>
<SPEECH><SPEAKER>BOY</SPEAKER>
<LINE>And who wore this other skull?</LINE>
<LINE>It is a lawyer's pate, I think.</LINE></SPEECH>
</SCENE></ACT></PLAY>"""


def make_curator(name="mina"):
    user = User.objects.create_user(name, password="password", is_staff=True)
    user.groups.add(Group.objects.get(name="Curators"))
    return user


def concept(label, *synonyms, under=(), thesaurus=None, **more):
    edit = ConceptEdit(label=label, synonyms=list(synonyms), broader=list(under), **more)
    return create_concept(None, edit, thesaurus)


def terms_of(concept):
    return sorted(concept.terms.values_list("kind", "text"))


def labels(concepts):
    return [each.label for each in concepts]


def last_change():
    return Change.objects.first()


def state():
    """All that curation can change, less the version numbers."""
    columns = ["id", "label", "uri", "is_deprecated", "replaced_by"]
    tables = [
        list(model.objects.order_by("pk").values()) for model in (Term, Note, Relation, NodeLink)
    ]
    return [list(Concept.objects.order_by("pk").values(*columns)), *tables]


def import_xml(folder, xml, name="sample.xml", **options):
    (folder / name).write_text(xml, encoding="utf-8")
    assert not import_paths([folder / name], ImportOptions(**options)).failures
    return Document.objects.get(name=name)


def import_body(folder, **options):
    (folder / "body.txt").write_text(BODY, encoding="utf-8")
    [result] = import_classification(folder / "body.txt", **options).files
    return Document.objects.get(pk=result.document)


def node(document, label):
    return document.nodes.exclude(dummy_id=1).get(label=label)
