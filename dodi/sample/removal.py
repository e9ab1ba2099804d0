"""Takes the sample out of a store, and nothing that its keeper has put beside it."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from core.errors import InputError
from core.http.pages import error_page
from documents.access.permissions import require_permission
from documents.access.rules import Access
from documents.importer.removal import discard_document
from documents.models import Site
from documents.storage.transactions import writing
from dodi.sample import FOLDER
from search.views.welcome import SAMPLE_COLLECTION
from thesaurus.curation.thesauri import delete_thesaurus
from thesaurus.models import Thesaurus


def remove_sample(user: Any) -> None:
    require_permission(user, "documents.delete_document")
    names = [path.name for path in (FOLDER / "documents").iterdir()]
    own = Access.for_user(user).whole_documents().filter(collection__name=SAMPLE_COLLECTION)
    thesauri = Thesaurus.objects.filter(concepts__uri__startswith="urn:dodi:sample:", name="sample")
    with writing():
        for document in own.filter(name__in=names):
            discard_document(document, user.get_username(), purge=False)
        for thesaurus in Thesaurus.objects.filter(pk__in=thesauri):
            delete_thesaurus(user, thesaurus)
        Site.objects.update_or_create(pk=1, defaults={"is_sample_removed": True})


@require_POST
def remove_sample_page(request: HttpRequest) -> HttpResponseBase:
    try:
        remove_sample(request.user)
    except InputError as error:
        return error_page(request, error.status, str(error))
    messages.success(request, _("The sample is in the trash."))
    return redirect("home")
