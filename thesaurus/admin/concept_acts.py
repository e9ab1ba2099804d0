"""The acts on a concept that have a page of their own: each is a form that can carry itself out."""

from typing import Any

from django import forms
from django.contrib.auth.models import User
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from documents.access.rules import Access
from thesaurus.admin.fields import PickingForm, concept_field, concepts_field
from thesaurus.concepts import hierarchy
from thesaurus.concepts.visibility import visible_concepts
from thesaurus.curation import concepts
from thesaurus.curation import hierarchy as reshaping
from thesaurus.models import Concept


class Act(PickingForm):
    """`title` and `done` take the concept's label."""

    title: Any
    explanation: Any
    button: Any
    done: Any
    version = forms.IntegerField(widget=forms.HiddenInput, required=False)

    def __init__(self, request: HttpRequest, access: Access, concept: Concept) -> None:
        super().__init__(
            request.POST if request.method == "POST" else None,
            concepts=visible_concepts(access),
            thesaurus=concept.thesaurus_id,
            initial={"version": concept.version},
        )
        self.concept = concept

    def carry_out(self, user: User, values: dict[str, Any]) -> Concept | None:
        """The concept to show next."""
        raise NotImplementedError


class Merge(Act):
    title = _("Merge “%s” into another concept")
    explanation = _(
        "The other concept takes this one's terms, notes, relations and outline nodes, and whoever "
        "may see it sees them. This one stays as a deprecated concept that points there."
    )
    button = _("Merge")
    done = _("Merged “%s” into this concept.")
    into = concept_field(_("Concept to keep"))

    def carry_out(self, user: User, values: dict[str, Any]) -> Concept:
        return reshaping.merge_concepts(user, self.concept, values["into"], values["version"])


class Move(Act):
    title = _("Move “%s”")
    explanation = _("All its narrower concepts move with it.")
    button = _("Move")
    done = _("Moved “%s”.")
    leaving = forms.ModelChoiceField(
        Concept.objects.none(),
        label=_("From"),
        required=False,
        empty_label=_("All its broader concepts"),
    )
    broader = concept_field(
        _("New broader concept"), required=False, help_text=_("Leave empty to move it to the top.")
    )

    def __init__(self, request: HttpRequest, access: Access, concept: Concept) -> None:
        super().__init__(request, access, concept)
        self.fields["leaving"].queryset = above = hierarchy.broader_of(concept, access)  # type: ignore[attr-defined]
        if above.count() < 2:
            del self.fields["leaving"]

    def carry_out(self, user: User, values: dict[str, Any]) -> Concept:
        return reshaping.move_concept(
            user, self.concept, values["broader"], values["version"], values.get("leaving")
        )


class Deprecate(Act):
    title = _("Deprecate “%s”")
    explanation = _("It keeps its page and its URI, but is no longer offered.")
    button = _("Deprecate")
    done = _("Deprecated “%s”.")
    replaced_by = concept_field(_("Concept to use instead"), required=False)
    also = concepts_field(_("Further concepts to use instead"))

    def carry_out(self, user: User, values: dict[str, Any]) -> Concept:
        return reshaping.deprecate_concept(
            user, self.concept, values["replaced_by"], values["version"], list(values["also"])
        )


class Restore(Act):
    title = _("Put “%s” back in use")
    explanation = _("If it was merged, undo the merge instead to give it back its terms.")
    button = _("Put back in use")
    done = _("“%s” is in use again.")

    def carry_out(self, user: User, values: dict[str, Any]) -> Concept:
        return reshaping.restore_concept(user, self.concept, values["version"])


class Delete(Act):
    title = _("Delete “%s”")
    explanation = _(
        "Its terms, notes and relations go with it; its narrower concepts stay. You can undo this "
        "in the history. If others refer to its URI, deprecate it instead."
    )
    button = _("Delete")
    done = _("Deleted “%s”.")

    def carry_out(self, user: User, values: dict[str, Any]) -> None:
        concepts.delete_concept(user, self.concept, values["version"])


ACTS: dict[str, type[Act]] = {
    "merge": Merge,
    "move": Move,
    "deprecate": Deprecate,
    "restore": Restore,
}
