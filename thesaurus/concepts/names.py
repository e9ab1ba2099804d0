"""Finds the thesaurus that someone names, by its key or its name."""

from django.utils.translation import gettext as _

from core.errors import NotFoundError
from documents.access.names import named
from documents.access.rules import Access
from thesaurus.concepts.visibility import visible_thesauri
from thesaurus.models import Thesaurus


def find_thesaurus(access: Access, name: str) -> Thesaurus:
    for thesaurus in named(visible_thesauri(access).defer("statements"), name):
        return thesaurus
    raise NotFoundError(_("There is no thesaurus “%s”.") % name)
