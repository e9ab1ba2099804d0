from django.apps import AppConfig
from django.contrib.admin import apps as admin_apps
from django.core import checks

from dodi.checks import TAG, check_environment


class DodiConfig(AppConfig):
    name = "dodi"

    def ready(self) -> None:
        checks.register(check_environment, TAG)


class AdminConfig(admin_apps.AdminConfig):
    default = False
    default_site = "dodi.admin_site.DodiAdminSite"
