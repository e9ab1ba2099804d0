"""Form fields that several of the workbench's pages use."""

from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.admin.widgets import AutocompleteSelect, AutocompleteSelectMultiple
from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from thesaurus.admin.base import key_in
from thesaurus.curation.rules import split_pasted
from thesaurus.models import Concept


def _keys(values: Any) -> list[str]:
    """A number that is too large for the database is the key of nothing."""
    return [str(key_in(str(value))) for value in values or [] if value]


class ManyRows(forms.ModelMultipleChoiceField):
    def to_python(self, value: Any) -> Any:
        return super().to_python(_keys(value))

    def clean(self, value: Any) -> Any:
        return super().clean(_keys(value))


class _Picker:
    thesaurus: int | None = None

    def __init__(self) -> None:
        # The admin's widget wants a model field that refers to concepts; any will do.
        super().__init__(Concept._meta.get_field("replaced_by"), admin.site)  # type: ignore[call-arg]

    def get_url(self) -> str:
        url = reverse("admin:thesaurus_concept_pick")
        return f"{url}?thesaurus={self.thesaurus}" if self.thesaurus else url

    def build_attrs(self, *args: Any, **options: Any) -> dict[str, Any]:
        attrs = super().build_attrs(*args, **options)  # type: ignore[misc]
        return attrs | {"data-placeholder": gettext("Type to find one")}

    def optgroups(self, name: str, value: Any, attr: Any = None) -> Any:
        return super().optgroups(name, _keys(value), attr)  # type: ignore[misc]


class OnePicker(_Picker, AutocompleteSelect):
    pass


class DocumentPicker(OnePicker):
    def get_url(self) -> str:
        return reverse("admin:thesaurus_thesaurus_pick_document")


class ManyPicker(_Picker, AutocompleteSelectMultiple):
    def build_attrs(self, *args: Any, **options: Any) -> dict[str, Any]:
        """Each choice has its own cross; one for all is too easily hit."""
        return super().build_attrs(*args, **options) | {"data-allow-clear": "false"}


def concept_field(label: Any, **options: Any) -> forms.ModelChoiceField:
    return forms.ModelChoiceField(Concept.objects.none(), label=label, widget=OnePicker, **options)


def concepts_field(label: Any, **options: Any) -> forms.ModelMultipleChoiceField:
    return ManyRows(
        Concept.objects.none(), label=label, widget=ManyPicker, required=False, **options
    )


def language_field(label: Any = None) -> forms.CharField:
    hints = {"list": "languages", "class": "language", "autocomplete": "off"}
    return forms.CharField(
        label=label or _("Language"), required=False, widget=forms.TextInput(hints)
    )


class PastedTerms(forms.CharField):
    def __init__(self, **options: Any) -> None:
        super().__init__(
            widget=forms.Textarea({"rows": 3, "data-evidence": "lines"}),
            help_text=_("One on each line. You can paste a column from a spreadsheet."),
            **options,
        )

    def clean(self, value: Any) -> list[str]:
        return split_pasted(super().clean(value))


class PickingForm(forms.Form):
    """Offers only the concepts that the curator may see, and suggests those of one thesaurus."""

    def __init__(
        self, *args: Any, concepts: QuerySet[Concept], thesaurus: int | None = None, **options: Any
    ) -> None:
        super().__init__(*args, **options)
        self.label_suffix = ""
        for field in self.fields.values():
            if isinstance(field.widget, _Picker) and isinstance(field, forms.ModelChoiceField):
                field.queryset = concepts
                field.widget.thesaurus = thesaurus
