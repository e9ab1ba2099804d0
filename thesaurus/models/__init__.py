from thesaurus.models.history import Action, Change, ChangedConcept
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
    "Action",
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
