"""A document's history page."""

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from core.errors import InputError
from core.http.pages import changed_url, error_page
from core.http.parameters import with_page_links
from documents.access.permissions import writable_document
from documents.access.rules import Access
from documents.editing.history import list_history
from documents.editing.parameters import HistoryParameters
from documents.editing.undo import ConflictError, undo_edit
from documents.models import Operation
from documents.views.pages import reading_page


@login_required
@reading_page
def history(request: HttpRequest, access: Access, pk: int) -> HttpResponse:
    document, given = writable_document(request.user, pk), HistoryParameters.read(request.GET)
    answer = with_page_links(list_history(document, **given), request, **given)
    for edit in answer["results"]:
        edit["action"] = Operation(edit["operation"]).label
    route = reverse("api:document-edits", args=[pk])
    context = {"document": document, "api_url": changed_url(request, route, **given), **answer}
    return render(request, "documents/history.html", context)


@require_POST
@login_required
def undo(request: HttpRequest, pk: int, edit: int) -> HttpResponseBase:
    try:
        undo_edit(writable_document(request.user, pk), edit, user=request.user)
        messages.success(request, _("The edit is undone."))
    except ConflictError as error:
        messages.error(request, str(error))
    except InputError as error:
        return error_page(request, error.status, str(error))
    return redirect("history", pk)
