"""What the routes and the command take, and the shapes of their answers."""

from rest_framework import serializers

from core import limits
from core.http.parameters import PagedParameters, Parameters, key_field
from core.http.rest import MAX_INTEGER, ListSchema
from documents.editing.elements import ELEMENT_OPERATIONS
from documents.editing.terms import POSITIONS
from documents.revisions.parameters import widen_access_field


def _key(help_text: str) -> serializers.IntegerField:
    return serializers.IntegerField(min_value=0, max_value=MAX_INTEGER, help_text=help_text)


class EditParameters(Parameters):
    operation = serializers.ChoiceField(ELEMENT_OPERATIONS)
    element = _key("The element's id.")
    xml = serializers.CharField(
        required=False,
        allow_blank=True,
        allow_null=True,
        trim_whitespace=False,
        help_text="One element, read with the namespaces of its place. Not for remove.",
    )
    text = serializers.CharField(
        required=False,
        trim_whitespace=False,
        help_text="For replace, in place of xml: the element's corrected text. Its markup stays.",
    )


class MoveTermParameters(Parameters):
    target = _key("The outline node that the term goes inside, before or after.")
    position = serializers.ChoiceField(list(POSITIONS), default="inside")


class AddTermParameters(MoveTermParameters):
    label = serializers.CharField()  # type: ignore[assignment]
    code = serializers.CharField(default="", allow_blank=True)


class RenameTermParameters(Parameters):
    label = serializers.CharField(required=False, allow_blank=True)  # type: ignore[assignment]
    code = serializers.CharField(required=False, allow_blank=True, help_text="Empty removes it.")


class HistoryParameters(PagedParameters):
    limit = serializers.IntegerField(default=50, min_value=0, max_value=limits.PAGE_SIZE)


class WideningParameters(Parameters):
    widen_access = widen_access_field()


class PruneParameters(Parameters):
    older_than = serializers.IntegerField(min_value=0, max_value=100_000, help_text="In days.")


class FindTermParameters(PagedParameters):
    q = serializers.CharField(default="", help_text="The start of a label or a code.")
    element = key_field("Only the term that this element is.")


class DifferenceSchema(serializers.Serializer):
    change = serializers.CharField(help_text="changed, added, removed or moved.")
    tag = serializers.CharField()
    element = serializers.IntegerField()
    before = serializers.CharField()
    after = serializers.CharField(help_text="As `before` if only markup or the place differs.")


class PrunedSchema(serializers.Serializer):
    pruned = serializers.IntegerField()


class EditSchema(serializers.Serializer):
    id = serializers.IntegerField()
    operation = serializers.CharField()
    element = serializers.IntegerField(help_text="The new, changed or removed element.")
    node = serializers.IntegerField(allow_null=True, help_text="Its outline node, if it is one.")
    url = serializers.CharField(allow_null=True, help_text="Its page, while it exists.")
    version = serializers.IntegerField(help_text="The version that the edit made.")
    author = serializers.CharField(help_text="Empty for the command line.")
    time = serializers.DateTimeField()
    summary = serializers.CharField()
    undoes = serializers.IntegerField(allow_null=True)
    undone_by = serializers.IntegerField(allow_null=True)
    can_undo = serializers.BooleanField(help_text="A later edit may still stand in the way.")
    changes = serializers.DictField(
        child=serializers.IntegerField(), allow_null=True, help_text="An import's, by kind."
    )
    differences = DifferenceSchema(many=True, help_text="The first 100 of each kind.")
    displaced_edits = serializers.IntegerField()


class EditListSchema(ListSchema):
    results = EditSchema(many=True)


class FoundTermSchema(serializers.Serializer):
    id = serializers.IntegerField()
    label = serializers.CharField()  # type: ignore[assignment]
    code = serializers.CharField()
    breadcrumb = serializers.ListField(child=serializers.CharField())


class FoundTermListSchema(ListSchema):
    results = FoundTermSchema(many=True)
