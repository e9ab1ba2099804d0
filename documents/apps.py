from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class DocumentsConfig(AppConfig):
    name = "documents"
    verbose_name = _("Documents")

    def ready(self) -> None:
        from documents.importer.restoration import restore_document
        from documents.models import TrashKind
        from documents.trash.service import restorers

        restorers[TrashKind.DOCUMENT] = restore_document
