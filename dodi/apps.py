from django.apps import AppConfig
from django.contrib.admin import apps as admin_apps
from django.core import checks

from dodi.config.checks import TAG, check_environment
from dodi.config.sqlite import check_sqlite


class DodiConfig(AppConfig):
    name = "dodi"

    def ready(self) -> None:
        checks.register(check_environment, TAG)
        checks.register(check_sqlite, TAG)


class AdminConfig(admin_apps.SimpleAdminConfig):
    """The URLs load the admin's modules, so that commands and workers start without them."""

    default = False
    default_site = "dodi.admin.site.DodiAdminSite"
