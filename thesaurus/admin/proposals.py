"""The review queue."""

from typing import Any

from django.contrib import admin, messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern, reverse
from django.utils.html import format_html
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _

from core.errors import InputError
from documents.storage.transactions import writing
from thesaurus.admin.base import ListingAdmin, access_to, concept_url, curator, key_in, require
from thesaurus.admin.fields import PickingForm, concept_field
from thesaurus.concepts.visibility import visible_concepts
from thesaurus.editions.conflicts import detail_of
from thesaurus.models import Concept, Proposal, ProposalKind, ProposalState
from thesaurus.review import proposals
from thesaurus.review.harvest import harvest_proposals


class Decision(PickingForm):
    concept = concept_field(_("Synonym of"), required=False)


class KindFilter(admin.SimpleListFilter):
    title = _("kind")
    parameter_name = "source"

    def lookups(self, request: HttpRequest, model_admin: Any) -> Any:
        return ProposalKind.choices

    def queryset(self, request: HttpRequest, queryset: Any) -> Any:
        return (
            queryset.filter(kind=self.value()) if self.value() in ProposalKind.values else queryset
        )


class StateFilter(admin.SimpleListFilter):
    title = _("status")
    parameter_name = "status"

    def lookups(self, request: HttpRequest, model_admin: Any) -> Any:
        return ProposalState.choices

    def value(self) -> str:
        given = super().value()
        return given if given in ProposalState.values else ProposalState.OPEN.value

    def choices(self, changelist: Any) -> Any:
        """Without "All"."""
        return list(super().choices(changelist))[1:]

    def queryset(self, request: HttpRequest, queryset: Any) -> Any:
        return queryset.filter(state=self.value())


@admin.register(Proposal)
class ProposalAdmin(ListingAdmin):
    change_list_template = "admin/thesaurus/queue.html"
    list_filter = [KindFilter, StateFilter]
    list_per_page = 50
    search_fields = ["text", "name"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Proposal]:
        return proposals.review_queue(access_to(request)).prefetch_related("node__document")

    def get_urls(self) -> list[URLPattern]:
        return [
            self.route("harvest/", self.harvest_view, "harvest"),
            self.route("decide/", self.decide_many_view, "decide_many"),
            self.route("<int:key>/decide/", self.decide_view, "decide"),
            *super().get_urls(),
        ]

    def listed(self, request: HttpRequest, rows: list[Proposal]) -> dict[str, Any]:
        access = access_to(request)
        concepts, guesses = visible_concepts(access), proposals.guess_concepts(rows, access)

        for row in rows:
            row.detail = detail_of(row)  # type: ignore[attr-defined]

        def decision(key: int) -> Decision:
            initial = {"concept": guesses.get(key)}
            return Decision(concepts=concepts, initial=initial, auto_id=f"%s-{key}")

        return {
            "rows": [(row, proposals.shown_count(row, access), decision(row.pk)) for row in rows],
            "media": self.media + decision(0).media,
            "may_decide": _may_decide(request),
        }

    def change_view(self, request: HttpRequest, *args: Any, **options: Any) -> HttpResponse:
        return _back_to_queue(request)

    def harvest_view(self, request: HttpRequest) -> HttpResponse:
        require(_may_decide(request))
        if request.method == "POST":
            count = harvest_proposals(access_to(request))
            found = ngettext("Found %d new proposal.", "Found %d new proposals.", count)
            self.message_user(request, found % count)
        return _back_to_queue(request)

    def decide_many_view(self, request: HttpRequest) -> HttpResponse:
        require(_may_decide(request))
        keys = [key_in(key) for key in request.POST.getlist("selected")]
        try:
            if not keys:
                raise InputError(gettext("Tick the proposals first."))
            if "accept" in request.POST:
                chosen = [self.find(request, key) for key in dict.fromkeys(keys)]
                with writing():
                    accepted = [(each, self._accept(request, each)) for each in chosen]
                for proposal, concept in accepted:
                    self._announce(request, proposal, concept)
            else:
                proposals.decide(curator(request), [], keys)
                done = ngettext("Rejected %d proposal.", "Rejected %d proposals.", len(keys))
                self.message_user(request, done % len(keys))
        except InputError as error:
            self.message_user(request, str(error), messages.ERROR)
        return _back_to_queue(request)

    def _accept(self, request: HttpRequest, proposal: Proposal) -> Concept:
        """With the concept that is chosen in its row."""
        chosen = {"concept": request.POST.get(f"concept-{proposal.pk}")}
        form = Decision(chosen, concepts=visible_concepts(access_to(request)))
        if not form.is_valid():
            raise InputError(gettext("This concept no longer exists."))
        return proposals.accept(curator(request), proposal, form.cleaned_data["concept"])

    def _announce(self, request: HttpRequest, proposal: Proposal, concept: Concept) -> None:
        """Leads on to the concept, and to the search that has changed."""
        if proposal.kind == ProposalKind.CONFLICT:
            done = gettext("“%s” now follows the edition.") % concept.label
        else:
            names = {"term": proposal.text, "concept": concept.label}
            done = gettext("Added “%(term)s” to “%(concept)s”.") % names
        links = concept_url(concept.pk), reverse("search", query={"q": proposal.text})
        titles = gettext("Edit the concept"), gettext("Try the search")
        line = '{0} <a href="{1}">{3}</a> · <a href="{2}">{4}</a>'
        self.message_user(request, format_html(line, done, *links, *titles))

    def decide_view(self, request: HttpRequest, key: int) -> HttpResponse:
        proposal = self.find(request, key)
        require(_may_decide(request))
        form = Decision(request.POST, concepts=visible_concepts(access_to(request)))
        try:
            if "reject" in request.POST:
                proposals.reject(curator(request), proposal)
                self.message_user(request, gettext("Rejected “%s”.") % proposal.text)
            elif "accept" in request.POST:
                if not form.is_valid():
                    raise InputError(gettext("This concept no longer exists."))
                chosen = form.cleaned_data["concept"]
                concept = proposals.accept(curator(request), proposal, chosen)
                self._announce(request, proposal, concept)
                if proposal.kind == ProposalKind.MISSED and not chosen:
                    # By itself it finds nothing yet: it needs the documents' word as a synonym.
                    return redirect(concept_url(concept.pk))
        except InputError as error:
            self.message_user(request, str(error), messages.ERROR)
        return _back_to_queue(request)


def _may_decide(request: HttpRequest) -> bool:
    return request.user.has_perms(proposals.RIGHTS_TO_DECIDE)


def _back_to_queue(request: HttpRequest) -> HttpResponse:
    """With the filters that the page had."""
    return redirect(f"{reverse('admin:thesaurus_proposal_changelist')}?{request.GET.urlencode()}")
