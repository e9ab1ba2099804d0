from collections.abc import Callable
from typing import Any

from django.apps import AppConfig
from django.contrib.admin import apps as admin_apps
from django.core import checks
from django.db.backends.signals import connection_created

from core.processes.allowance import check_time
from dodi.config.checks import TAG, check_environment
from dodi.config.sqlite import check_sqlite


class DodiConfig(AppConfig):
    name = "dodi"

    def ready(self) -> None:
        checks.register(check_environment, TAG)
        checks.register(check_sqlite, TAG)
        connection_created.connect(_watch_time)


def _watch_time(connection: Any, **_signal: Any) -> None:
    if _in_time not in connection.execute_wrappers:
        connection.execute_wrappers.insert(0, _in_time)


def _in_time(execute: Callable[..., Any], *statement: Any) -> Any:
    """Whatever a request does, it is stopped at its first statement past the time limit."""
    check_time()
    return execute(*statement)


class AdminConfig(admin_apps.SimpleAdminConfig):
    """The URLs load the admin's modules, so that commands and workers start without them."""

    default = False
    default_site = "dodi.admin.site.DodiAdminSite"
