"""Bad settings, as system checks. Every command and server runs them as it starts."""

import difflib
import os
import sys
from typing import Any

from django.conf import settings
from django.core import checks

from core import limits
from dodi.config import environment

TAG = "dodi"
LIMITS = [f"DODI_MAX_{name}" for name in vars(limits) if name.isupper() and name != "MB"]
VARIABLES = [
    "DODI_ALLOWED_HOSTS",
    "DODI_BASE_PATH",
    "DODI_CACHE_MB",
    "DODI_CONTACT_EMAIL",
    "DODI_DATA_DIR",
    "DODI_DEBUG",
    "DODI_HTTPS",
    "DODI_IMPORT_WORKERS",
    "DODI_KEEP_MISSED_SEARCHES",
    "DODI_LOG_LEVEL",
    "DODI_LOG_QUERIES",
    "DODI_PROXIES",
    "DODI_REPLICA_URLS",
    "DODI_RUN_UPLOADS",
    "DODI_SECRET_KEY",
    "SCRIPT_NAME",
]


def check_environment(**_options: Any) -> list[checks.CheckMessage]:
    errors, warnings = list(environment.problems), []
    for name, value in os.environ.items():
        if name in [*LIMITS, "DODI_IMPORT_WORKERS"]:
            if value and not (value.isdecimal() and int(value)):
                errors.append(f"{name} must be a whole number above 0, not “{value}”.")
        elif name.startswith("DODI_") and name not in VARIABLES:
            meant = difflib.get_close_matches(name, VARIABLES + LIMITS, 1, 0)[0]
            warnings.append(f"{name} is not a setting of Dodi. The nearest is {meant}.")
    if settings.DODI_HTTPS and settings.DEBUG:
        errors.append("DODI_DEBUG shows internals to visitors. Do not set it with DODI_HTTPS.")
    if any("/" in host for host in settings.ALLOWED_HOSTS):
        errors.append("DODI_ALLOWED_HOSTS takes host names such as dodi.example.org, not URLs.")
    if len(settings.DATABASES) > 1 and not os.environ.get("DODI_SECRET_KEY"):
        warnings.append("Give all machines one DODI_SECRET_KEY, or a login holds on only one.")
    return [
        *(checks.Error(text, id="dodi.E001") for text in errors),
        *(checks.Warning(text, id="dodi.W001") for text in warnings),
    ]


def require_sound_settings() -> None:
    found = checks.run_checks(tags=[TAG])
    for message in found:
        print("Error:" if message.is_serious() else "Warning:", message.msg, file=sys.stderr)
    if any(message.is_serious() for message in found):
        sys.exit(1)
