"""A document's history page."""

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from core.errors import InputError
from core.http.pages import changed_url, error_page
from core.http.parameters import with_page_links
from documents.access.permissions import writable_document
from documents.access.rules import Access
from documents.editing.history import list_history, prune_history
from documents.editing.parameters import HistoryParameters, PruneParameters
from documents.editing.undo import undo_edit
from documents.editing.undoable import ConflictError
from documents.models import Document, Operation
from documents.revisions import differences
from documents.revisions.widening import WideningError
from documents.views.pages import reading_page

_CHANGES = {
    differences.CHANGED: gettext_lazy("Changed"),
    differences.ADDED: gettext_lazy("Added"),
    differences.REMOVED: gettext_lazy("Removed"),
    differences.MOVED: gettext_lazy("Moved"),
}


@login_required
@reading_page
def history(request: HttpRequest, access: Access, pk: int) -> HttpResponse:
    document, given = writable_document(request.user, pk), HistoryParameters.read(request.GET)
    answer = with_page_links(list_history(document, **given, access=access), request, **given)
    for edit in answer["results"]:
        edit["action"] = Operation(edit["operation"]).label
        for difference in edit["differences"]:
            difference["label"] = _CHANGES[difference["change"]]
        counts = edit["changes"] or {}  # PostgreSQL does not keep the order of its keys.
        edit["counts"] = [(name, counts[key]) for key, name in _CHANGES.items() if counts.get(key)]
        edit["unlisted"] = sum(counts.values()) - len(edit["differences"])
    route = reverse("api:document-edits", args=[pk])
    context = {"document": document, "api_url": changed_url(request, route, **given), **answer}
    return render(request, "documents/history.html", context)


@require_POST
@login_required
def undo(request: HttpRequest, pk: int, edit: int) -> HttpResponseBase:
    try:
        document = writable_document(request.user, pk)
        undo_edit(document, edit, user=request.user, widen_access="widen_access" in request.POST)
        messages.success(request, _("The edit is undone."))
    except WideningError as error:
        context = {"document": document, "refusal": error.cause}
        return render(request, "documents/widening.html", context, status=error.status)
    except ConflictError as error:
        messages.error(request, str(error))
    except InputError as error:
        return error_page(request, error.status, str(error))
    return redirect("history", pk)


@require_POST
@login_required
def prune(request: HttpRequest, pk: int) -> HttpResponseBase:
    try:
        writable_document(request.user, pk, "delete_document")
        count = prune_history(Document.objects.filter(pk=pk), **PruneParameters.read(request.POST))
    except InputError as error:
        return error_page(request, error.status, str(error))
    messages.success(request, _("Entries forgotten: %d.") % count)
    return redirect("history", pk)
