from thesaurus.models.history import Change, ChangedConcept
from thesaurus.models.proposal import Proposal, ProposalKind, ProposalState
from thesaurus.models.vocabulary import (
    Concept,
    NodeLink,
    Note,
    NoteKind,
    Relation,
    RelationKind,
    Term,
    TermKind,
    Thesaurus,
)

__all__ = [
    "Change",
    "ChangedConcept",
    "Concept",
    "NodeLink",
    "Note",
    "NoteKind",
    "Proposal",
    "ProposalKind",
    "ProposalState",
    "Relation",
    "RelationKind",
    "Term",
    "TermKind",
    "Thesaurus",
]
