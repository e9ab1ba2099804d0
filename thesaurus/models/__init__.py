from thesaurus.models.editions import Edition, Patch
from thesaurus.models.history import Action, Change, ChangedConcept
from thesaurus.models.identifier import Identifier, IdentifierKind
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
    "Edition",
    "Identifier",
    "IdentifierKind",
    "NodeLink",
    "Note",
    "NoteKind",
    "Patch",
    "Proposal",
    "ProposalKind",
    "ProposalState",
    "Relation",
    "RelationKind",
    "Term",
    "TermKind",
    "Thesaurus",
]
