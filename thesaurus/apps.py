from typing import Any

from django.apps import AppConfig, apps
from django.db.models.signals import post_migrate
from django.utils.translation import gettext_lazy as _

CURATORS = "Curators"
_EDITED = ("concept", "term")
CURATOR_RIGHTS = {
    "thesaurus": [
        *(f"{verb}_{model}" for verb in ("view", "add", "change", "delete") for model in _EDITED),
        *(f"{verb}_thesaurus" for verb in ("view", "add", "change")),
        "view_change",
        "view_proposal",
        "change_proposal",
    ],
    "documents": ["view_outlinenode"],
}


class ThesaurusConfig(AppConfig):
    name = "thesaurus"
    verbose_name = _("Thesaurus")

    def ready(self) -> None:
        from documents.models import TrashKind
        from documents.outline.relabelling import followers
        from documents.trash.service import restorers
        from thesaurus.curation.following import following_labels
        from thesaurus.exchange.restoration import restore_thesaurus

        restorers[TrashKind.THESAURUS] = restore_thesaurus
        followers.append(following_labels)
        post_migrate.connect(make_curators_group, sender=self)


def make_curators_group(using: str, **_options: Any) -> None:
    """Once: what an administrator then makes of the group stays."""
    from django.contrib.auth.management import create_permissions
    from django.contrib.auth.models import Group, Permission
    from django.db import connections

    if Group._meta.db_table not in connections[using].introspection.table_names():
        return
    group, is_new = Group.objects.using(using).get_or_create(name=CURATORS)
    if not is_new:
        return
    for app, codenames in CURATOR_RIGHTS.items():
        # Django's own receiver, which makes the permissions, runs after this one.
        create_permissions(apps.get_app_config(app), verbosity=0, using=using)
        rights = Permission.objects.using(using).filter(content_type__app_label=app)
        group.permissions.add(*rights.filter(codename__in=codenames))
