"""The RDF names that the SKOS reader and writer share."""

from thesaurus.formats.rdf import iri
from thesaurus.formats.vocabulary import HIDDEN, NOTE_KINDS, PREFERRED, SYNONYM

TYPE = iri("rdf:type")
CONCEPT = iri("skos:Concept")
SCHEME = iri("skos:ConceptScheme")
IN_SCHEME = iri("skos:inScheme")
TOP_CONCEPT_OF = iri("skos:topConceptOf")
HAS_TOP_CONCEPT = iri("skos:hasTopConcept")
BROADER = iri("skos:broader")
NARROWER = iri("skos:narrower")
RELATED = iri("skos:related")
NOTATION = iri("skos:notation")
COLLECTION = iri("skos:Collection")
MEMBER = iri("skos:member")
DEPRECATED = iri("owl:deprecated")
REPLACED_BY = iri("dcterms:isReplacedBy")
TITLE = iri("dcterms:title")
TRUE = f'"true"^^{iri("xsd:boolean")}'

_LABEL_NAMES = {PREFERRED: "prefLabel", SYNONYM: "altLabel", HIDDEN: "hiddenLabel"}
LABELS = {kind: iri(f"skos:{name}") for kind, name in _LABEL_NAMES.items()}
XL_LABELS = {kind: iri(f"skosxl:{name}") for kind, name in _LABEL_NAMES.items()}
NOTES = {kind: iri(f"skos:{kind}") for kind in NOTE_KINDS}

LABEL_KINDS = {name: kind for kind, name in LABELS.items()}
XL_LABEL_KINDS = {name: kind for kind, name in XL_LABELS.items()}
NOTE_NAMES = {name: kind for kind, name in NOTES.items()}
