"""The one screen on which a concept is added or edited."""

from collections import Counter
from typing import Any

from django import forms
from django.core.paginator import Paginator
from django.db.models import Case, When
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from documents.access.rules import Access
from thesaurus.admin.base import key_in
from thesaurus.admin.fields import PastedTerms, PickingForm, concepts_field, language_field
from thesaurus.concepts import hierarchy
from thesaurus.concepts.visibility import visible_concepts, visible_thesauri
from thesaurus.curation.collections import collections_in
from thesaurus.curation.concepts import ConceptEdit
from thesaurus.curation.parts import Entry
from thesaurus.curation.rules import split_pasted
from thesaurus.formats.identifiers import (
    COLLECTION,
    MAPPING_KINDS,
    NOTATION,
    mappings_of,
    values_of,
)
from thesaurus.models import Concept, NoteKind, TermKind, Thesaurus

# So that a form stays below Django's limit on the number of fields.
TERMS_PER_PAGE = 100


class TermRow(forms.Form):
    id = forms.IntegerField(required=False, widget=forms.HiddenInput)
    text = forms.CharField(
        label=_("Term"), required=False, widget=forms.TextInput({"data-evidence": "one"})
    )
    language = language_field()
    kind = forms.ChoiceField(label=_("Kind"), choices=TermKind.choices, initial=TermKind.SYNONYM)
    remove = forms.BooleanField(label=_("Remove"), required=False)


class NoteRow(TermRow):
    text = forms.CharField(label=_("Note"), required=False, widget=forms.Textarea({"rows": 2}))
    kind = forms.ChoiceField(label=_("Kind"), choices=NoteKind.choices, initial=NoteKind.SCOPE)


TermRows = forms.formset_factory(TermRow, extra=0)
NoteRows = forms.formset_factory(NoteRow, extra=0)


class _Lines(forms.CharField):
    def __init__(self, label: Any, help_text: Any) -> None:
        widget = forms.Textarea({"rows": 2})
        super().__init__(label=label, help_text=help_text, widget=widget, required=False)

    def clean(self, value: Any) -> list[str] | None:
        """None if the field was not sent, which leaves the list as it is."""
        return None if value is None else split_pasted(super().clean(value))


class ConceptForm(PickingForm):
    thesaurus = forms.ModelChoiceField(
        Thesaurus.objects.none(),
        label=_("Thesaurus"),
        required=False,
        empty_label=_("That of its broader concept, or the local one"),
    )
    label = forms.CharField(
        label=_("Preferred term"),
        widget=forms.TextInput({"data-evidence": "one", "autofocus": True}),
    )
    version = forms.IntegerField(widget=forms.HiddenInput)
    prefer = forms.IntegerField(required=False)
    synonyms = PastedTerms(label=_("Add synonyms"), required=False)
    language = language_field()
    broader = concepts_field(_("Broader concepts"))
    related = concepts_field(_("Related concepts"))
    narrower = concepts_field(_("Add narrower concepts"))
    notations = _Lines(_("Notations"), _("Codes or class numbers, one on each line."))
    mappings = _Lines(
        _("Matches in other vocabularies"),
        _(
            "A URI on each line. Unless it is an exact match, write closeMatch, broadMatch, "
            "narrowMatch or relatedMatch before it."
        ),
    )
    groups = _Lines(_("Groups"), _("A name on each line. A new name makes a new group."))

    def __init__(self, request: HttpRequest, access: Access, concept: Concept | None) -> None:
        data = request.POST if request.method == "POST" else None
        super().__init__(
            data,
            concepts=visible_concepts(access),
            thesaurus=concept.thesaurus_id if concept else None,
            initial=_as_stored(concept, access) if concept else _as_linked(request),
        )
        terms: Any = []
        notes: Any = []
        if concept:
            del self.fields["label"], self.fields["thesaurus"]
            preferred_first = Case(When(kind=TermKind.PREFERRED, then=0), default=1)
            ordered = concept.terms.order_by(preferred_first, "language", "pk")
            paginator = Paginator(ordered.values("id", "text", "language", "kind"), TERMS_PER_PAGE)
            terms = self.term_page = paginator.get_page(request.GET.get("terms"))
            notes = concept.notes.order_by("pk").values("id", "text", "language", "kind")
        else:
            del self.fields["version"]
            self.fields["synonyms"].label = _("Synonyms")
            self.fields["thesaurus"].queryset = thesauri = visible_thesauri(access)  # type: ignore[attr-defined]
            if not thesauri.exists():
                del self.fields["thesaurus"]

        def sent(prefix: str) -> Any:
            return data if data and f"{prefix}-TOTAL_FORMS" in data else None

        self.terms = TermRows(sent("terms"), prefix="terms", initial=list(terms))
        self.notes = NoteRows(sent("notes"), prefix="notes", initial=list(notes))

    def clean_mappings(self) -> list[dict[str, str]] | None:
        if (lines := self.cleaned_data["mappings"]) is None:
            return None
        pairs = [line.split(maxsplit=1) for line in lines]
        return [
            {"kind": words[0], "uri": words[1]}
            if len(words) > 1 and words[0] in MAPPING_KINDS
            else {"kind": MAPPING_KINDS[0], "uri": " ".join(words)}
            for words in pairs
        ]

    def clean(self) -> None:
        if any(rows.is_bound and not rows.is_valid() for rows in (self.terms, self.notes)):
            raise forms.ValidationError(_("Please correct the errors below."))

    def edit(self) -> ConceptEdit:
        values = self.cleaned_data
        return ConceptEdit(
            label=values.get("label"),
            terms=_entries(self.terms),
            synonyms=values["synonyms"],
            language=values["language"],
            preferred=values["prefer"],
            notes=_entries(self.notes),
            broader=list(values["broader"]),
            related=list(values["related"]),
            more_narrower=list(values["narrower"]),
            notations=values["notations"],
            mappings=values["mappings"],
            groups=values["groups"],
        )


def _as_stored(concept: Concept, access: Access) -> dict[str, Any]:
    shown = concept.terms.filter(text=concept.label).values_list("language", flat=True)
    uris = values_of(concept.statements, COLLECTION)
    groups = collections_in(concept.thesaurus, access) if uris else {}
    uses = Counter(group.label for group in groups.values())
    return {
        "notations": "\n".join(values_of(concept.statements, NOTATION)),
        "mappings": "\n".join(" ".join(it.values()) for it in mappings_of(concept.statements)),
        "groups": "\n".join(
            group.label if uses[group.label] == 1 else uri
            for uri, group in groups.items()
            if uri in uris
        ),
        "version": concept.version,
        "language": shown.first(),
        "broader": list(hierarchy.broader_of(concept, access)),
        "related": list(hierarchy.related_to(concept, access)),
    }


def _as_linked(request: HttpRequest) -> dict[str, Any]:
    """A link to the empty form can fill in some of it."""
    given = request.GET
    return {
        "label": given.get("label"),
        "thesaurus": key_in(given.get("thesaurus")) or None,
        "broader": [key_in(key) for key in given.getlist("broader")],
    }


def _entries(rows: Any) -> list[Entry]:
    entries = []
    for row in filter(None, rows.cleaned_data if rows.is_bound else []):
        text = "" if row["remove"] else row["text"]
        if text or row["id"] is not None:
            entries.append(Entry(text, row["language"], row["kind"], row["id"]))
    return entries
