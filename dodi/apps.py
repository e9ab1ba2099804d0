from django.apps import AppConfig
from django.core import checks

from dodi.checks import TAG, check_environment


class DodiConfig(AppConfig):
    name = "dodi"

    def ready(self) -> None:
        checks.register(check_environment, TAG)
