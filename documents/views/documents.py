from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from core.http.pages import api_twin
from documents.access.document_list import list_documents
from documents.access.rules import Access
from documents.models.document import ADVISED_DUMMY_SHARE
from documents.views.pages import reading_page


@reading_page
def documents_page(request: HttpRequest, access: Access) -> HttpResponse:
    context = {
        "answer": list_documents(request, access),
        "collections": access.collections(),
        "advised_share": ADVISED_DUMMY_SHARE,
        "api_url": api_twin(request, "api:documents"),
    }
    return render(request, "documents/list.html", context)
