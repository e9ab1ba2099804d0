from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from documents.access.rules import Access
from documents.models import Collection, Document
from thesaurus.admin.fields import DocumentPicker, ManyRows, language_field
from thesaurus.curation.thesauri import NAME_LENGTH
from thesaurus.formats.registry import IMPORT_FORMATS
from thesaurus.formats.table_guesses import LAYOUTS
from thesaurus.models import Thesaurus


def _field(name: str, **options: Any) -> Any:
    return Thesaurus._meta.get_field(name).formfield(**options)  # type: ignore[union-attr]


class SettingsForm(forms.Form):
    name = _field("name")
    title = _field("title", widget=forms.TextInput)
    uri = _field("uri")
    expands_by_default = _field("expands_by_default")
    collections = _field(
        "collections",
        form_class=ManyRows,
        queryset=Collection.objects.none(),
        widget=forms.CheckboxSelectMultiple,
    )

    def __init__(self, *args: Any, access: Access, **options: Any) -> None:
        super().__init__(*args, **options)
        self.label_suffix = ""
        self.fields["collections"].queryset = access.collections()  # type: ignore[attr-defined]
        # What the page showed is sent back with it, so that only the curator's own changes apply.
        for field in self.fields.values():
            field.show_hidden_initial = True
        if not access.collections().exists():
            del self.fields["collections"]

    def settings(self, only_changed: bool) -> dict[str, Any]:
        values = dict(self.cleaned_data)
        if "collections" in values:
            values["collections"] = [collection.pk for collection in values["collections"]]
        return {name: values[name] for name in self.changed_data} if only_changed else values


class ImportForm(forms.Form):
    file = forms.FileField(
        label=_("File"),
        help_text=_(
            "A spreadsheet, SKOS, tagged text, a list of synonyms, Zthes, MARC, OBO, TBX, TEI, "
            "MeSH or WordNet. It may be compressed."
        ),
    )
    name = forms.CharField(
        label=_("Name"),
        required=False,
        max_length=NAME_LENGTH,
        help_text=_(
            "By default, the file's. Under the name of an existing thesaurus the file becomes its "
            "new edition. You see what changes first, and the curators' work stays."
        ),
    )
    as_edits = forms.BooleanField(
        label=_("The file holds my own changes, not a new edition"),
        required=False,
        help_text=_("For an export that you have edited. Concepts that it lacks stay as they are."),
    )
    discard_local = forms.BooleanField(
        label=_("Let the edition win over what curators removed, renamed or moved"), required=False
    )
    language = language_field(_("Language of terms that state none"))
    format = forms.ChoiceField(
        label=_("Format"),
        required=False,
        choices=[
            ("", _("Detect it")),
            *((name, f"{name}: {each.title}") for name, each in IMPORT_FORMATS.items()),
        ],
    )
    layout = forms.ChoiceField(
        label=_("Layout of a table without headings"),
        required=False,
        choices=[("", _("Detect it")), *((name, name) for name in LAYOUTS)],
    )
    encoding = forms.CharField(
        label=_("Encoding"), required=False, help_text=_("Such as cp949, if the guess is wrong.")
    )
    repair = forms.BooleanField(label=_("Repair XML that is not well-formed"), required=False)


class DeriveForm(forms.Form):
    document = forms.ModelChoiceField(
        Document.objects.none(), label=_("Document"), widget=DocumentPicker
    )
    name = forms.CharField(label=_("Name of the new thesaurus"), max_length=NAME_LENGTH)

    def __init__(self, *args: Any, access: Access, **options: Any) -> None:
        super().__init__(*args, **options)
        self.label_suffix = ""
        self.fields["document"].queryset = access.documents()  # type: ignore[attr-defined]
