from django.utils.translation import gettext as _

from core.errors import InputError
from documents.models import OutlineNode
from documents.outline.names import replace_names
from documents.storage.transactions import writing


def rename_dummy(node: OutlineNode, label: str) -> None:
    """An empty label gives the dummy its parent's again."""
    if not node.is_dummy or node.real_parent is None:
        raise InputError(_("Only a dummy can be renamed here; other labels come from the XML."))
    label = " ".join(label.split())
    if not label.isprintable():
        raise InputError(_("A label cannot hold control characters."))
    node.label, node.is_renamed = label or node.real_parent.label, bool(label)
    with writing():
        OutlineNode.objects.filter(pk=node.pk).update(label=node.label, is_renamed=node.is_renamed)
        # A dummy that only repeats its parent's label is not found by it.
        replace_names(node.pk, label, "")
