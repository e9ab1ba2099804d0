"""What an import says of the parts that its files mark as not public."""

from collections.abc import Iterable

from django.utils.translation import gettext as _

from core.database import batches
from documents.importer.report import FileResult, Outcome
from documents.models import Document


def report_restricted(files: Iterable[FileResult]) -> None:
    results = {result.document: result for result in files if result.document}
    facts = ("pk", "restricted_count", "is_restricted", "collection__shows_restricted")
    for some in batches(list(results)):
        marked = Document.objects.filter(pk__in=some, restricted_count__gt=0)
        for key, count, is_root, are_shown in marked.values_list(*facts):
            results[key].restricted = count
            if results[key].outcome != Outcome.UNCHANGED:
                results[key].warnings.append(_warning(count, is_root, are_shown))


def _warning(count: int, is_root: bool, are_shown: bool) -> str:
    if are_shown:
        cause = _(
            "Parts that the file marks as not public are shown, as the collection chooses (%d)."
        )
        return cause % count
    if is_root:
        return _("The file marks its root as not public, so nothing of it is public.")
    return _("Parts that the file marks as not public are hidden (%d).") % count
