"""Reads the documents for terms to propose: abbreviations and bilingual labels."""

import html
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
from django.db.models import Q

from core.analysis.words import bracketed_names, name_key
from core.database import snapshot
from documents.access.content import VISIBLE, Content
from documents.access.mask import PUBLIC
from documents.access.rules import Access
from documents.models import Document, NodeKind, OutlineNode
from documents.storage.flags import BLOCK
from documents.storage.partition import DecodedPartition
from documents.storage.partition_rows import load_skeleton, read_partitions
from documents.storage.transactions import writing
from thesaurus.concepts.visibility import visible_proposals
from thesaurus.models import Proposal, ProposalKind, ProposalState
from thesaurus.review.abbreviations import find_abbreviations
from thesaurus.review.keys import pair_key
from thesaurus.storage.concepts import concepts_named

# Of each kind. Those that most documents share are kept.
MAX_PROPOSALS = 5000
MAX_NAME_LENGTH = 100

_MARKUP = re.compile(r"<!--.*?-->|<\?.*?\?>|<!\[CDATA\[|\]\]>|<[^>]*>", re.DOTALL)


@dataclass
class _Finding:
    name: str
    text: str
    document: int
    element: int  # Of the outline node in which it was first read.
    documents: set[int] = field(default_factory=set)


def harvest_proposals(access: Access) -> int:
    """Renews the open proposals from all documents. Gives how many new ones `access` may see."""
    with snapshot():
        found = {
            ProposalKind.ABBREVIATION: _tally(_abbreviations()),
            ProposalKind.BILINGUAL: _tally(_bilingual_labels()),
        }
    with writing():
        fresh = [key for kind, findings in found.items() for key in _store(kind, findings)]
    return visible_proposals(access).filter(pk__in=fresh).count()


def _tally(findings: Iterator[_Finding]) -> dict[str, _Finding]:
    tally: dict[str, _Finding] = {}
    for finding in findings:
        key = pair_key(finding.name, finding.text)
        tally.setdefault(key, finding).documents.add(finding.document)
    return tally


def _abbreviations() -> Iterator[_Finding]:
    # Public ones first, so that a proposal is hidden only if all its documents are.
    for document in Document.objects.order_by("-collection__is_public", "pk"):
        # An accepted proposal is public, so restricted parts propose nothing.
        public = Content(document, Access({document.collection_id: PUBLIC}))
        for stored in read_partitions(document.pk):
            for offset, text in _bracketed_blocks(stored.partition):
                for long, short in find_abbreviations(text):
                    holder = _holder(stored.partition, offset)
                    if len(long) <= MAX_NAME_LENGTH and public.state(holder) == VISIBLE:
                        yield _Finding(long, short, document.pk, _node_element(document, holder))


def _bracketed_blocks(partition: DecodedPartition) -> Iterator[tuple[int, str]]:
    """The offset and the text of each run between block tags that has a bracket."""
    is_block = partition.flags & BLOCK > 0
    outer = np.array([0, len(partition.xml), *(above.stop for above in partition.context)])
    cuts = [outer, partition.start[is_block], partition.stop[is_block]]
    for start, stop in pairwise(np.unique(np.concatenate(cuts)).tolist()):
        if partition.xml.find(")", start, stop) >= 0:
            yield start, " ".join(html.unescape(_MARKUP.sub("", partition.xml[start:stop])).split())


def _holder(partition: DecodedPartition, offset: int) -> int:
    at = int(partition.start.searchsorted(offset))
    starts_block = (
        at < len(partition.start) and partition.start[at] == offset and partition.flags[at] & BLOCK
    )
    return partition.ids.item(at) if starts_block else partition.open_at(offset)[-1].id


def _node_element(document: Document, holder: int) -> int:
    skeleton = load_skeleton(document)
    [node] = skeleton.nearest_nodes(np.array([skeleton.find(0, holder)]))
    return skeleton.ids.item(skeleton.nodes[node])


def _bilingual_labels() -> Iterator[_Finding]:
    nodes = OutlineNode.objects.filter(Q(label__endswith=")") | Q(label__endswith="）"))
    real = nodes.filter(is_restricted=False).exclude(dummy_id=NodeKind.DUMMY)
    ordered = real.order_by("-document__collection__is_public", "level", "pk")
    for label, document, element in ordered.values_list("label", "document", "element"):
        names = bracketed_names(label) if len(label) <= 2 * MAX_NAME_LENGTH else []
        if names and element is not None and _are_translations(*names):
            yield _Finding(names[0], names[1], document, element)


def _are_translations(one: str, other: str) -> bool:
    """In different scripts. A code or a year in brackets is no translation."""
    scripts = [
        {unicodedata.name(letter, "").partition(" ")[0] for letter in name if letter.isalpha()}
        for name in (one, other)
    ]
    return all(scripts) and not scripts[0] & scripts[1] and not re.search(r"\d", other)


def _store(kind: str, findings: dict[str, _Finding]) -> list[int]:
    """The keys of the proposals that are new."""
    stored = Proposal.objects.filter(kind=kind)
    states = dict(stored.values_list("key", "state"))
    stored.filter(state=ProposalState.OPEN).delete()
    concepts = _concepts_by_term(list(findings.values()))
    waiting = [
        (key, finding)
        for key, finding in findings.items()
        if states.get(key, ProposalState.OPEN) == ProposalState.OPEN
        and not concepts[name_key(finding.name)] & concepts[name_key(finding.text)]
    ]
    waiting.sort(key=lambda pair: -len(pair[1].documents))
    made = Proposal.objects.bulk_create(
        Proposal(
            kind=kind,
            key=key,
            name=finding.name,
            text=finding.text,
            count=len(finding.documents),
            node_id=_node_key(finding),
        )
        for key, finding in waiting[:MAX_PROPOSALS]
    )
    return [proposal.pk for proposal in made if proposal.key not in states]


def _node_key(finding: _Finding) -> int | None:
    nodes = OutlineNode.objects.filter(document=finding.document, element=finding.element)
    return nodes.values_list("pk", flat=True).first()


def _concepts_by_term(findings: list[_Finding]) -> dict[str, set[int]]:
    """In the thesauri that searches use by default."""
    concepts: dict[str, set[int]] = {
        name_key(text): set() for finding in findings for text in (finding.name, finding.text)
    }
    for key, concept in concepts_named(list(concepts)):
        concepts[key].add(concept)
    return concepts
