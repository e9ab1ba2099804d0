"""Thesauri in the trash."""

from core.database import refresh_statistics
from documents.models import TrashItem
from documents.trash.rows import put_back
from documents.trash.service import NameTakenError
from thesaurus.curation.thesauri import free_name
from thesaurus.models import Concept, Relation, Term, Thesaurus
from thesaurus.review.keys import refresh_keys


def restore_thesaurus(item: TrashItem, name: str) -> Thesaurus:
    if Thesaurus.objects.filter(name=name).exists():
        raise NameTakenError(name)
    put_back(item, {Thesaurus: {"name": free_name(name)}})
    refresh_statistics(Concept, Term, Relation)
    refresh_keys()  # Dodi may have been upgraded meanwhile.
    return Thesaurus.objects.get(pk=item.key)
