"""Importing a file that came with a request."""

from typing import Any

from django.contrib.auth.models import User
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils.translation import gettext as _

from core.errors import ForbiddenError
from core.files.sources import saved_uploads
from thesaurus.exchange.importer import Report, import_thesaurus


def import_upload(user: User, file: UploadedFile, **options: Any) -> Report:
    """`options` are those of `import_thesaurus`."""
    with saved_uploads([file]) as [path]:
        if user.has_perm("thesaurus.change_thesaurus"):
            return import_thesaurus(path, user=user, **options)
        # Only the import itself can tell which thesaurus the file is for.
        with transaction.atomic():
            report = import_thesaurus(path, user=user, **options)
            if not report.is_new:
                raise ForbiddenError(
                    _("You may add a thesaurus, but not change “%s”.") % report.name
                )
            return report
