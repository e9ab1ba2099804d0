"""Cuts the worker's process off from files, the network and the server's environment.

Saxon's own settings are not enough: `fn:transform` can be told to ignore them.
"""

import os
import sys
import tempfile
from functools import cache
from typing import Any

from django.conf import settings
from django.utils import translation

_FEATURE = "http://saxon.sf.net/feature/"
_STANDARD_ERROR = 2
_LONGEST_LOG = 2**20
# What Saxon or its runtime reads from the system at first use.
_WARM_UP = (
    "format-dateTime(current-dateTime(), '[Y]'), parse-xml('<a/>'), random-number-generator()"
)


@cache
def sealed_processor() -> Any:
    """From here on, this process can open nothing, not even a module."""
    import resource  # Not on Windows.

    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            pass
    os.environ.clear()
    os.chdir("/")
    from saxonche import PySaxonProcessor

    processor = PySaxonProcessor(license=False)
    processor.set_configuration_property(_FEATURE + "allowedProtocols", "data")
    processor.set_configuration_property(_FEATURE + "allow-external-functions", "false")
    processor.new_xpath_processor().evaluate(_WARM_UP)
    # Saxon says on standard error alone where a stylesheet failed.
    with tempfile.TemporaryFile("ab+") as log:
        os.dup2(log.fileno(), _STANDARD_ERROR)
    if sys.platform != "win32":
        resource.setrlimit(resource.RLIMIT_FSIZE, (_LONGEST_LOG, _LONGEST_LOG))
        resource.setrlimit(resource.RLIMIT_NOFILE, (0, 0))
    return processor


def take_log() -> str:
    """What Saxon has written since the last call."""
    log = os.pread(_STANDARD_ERROR, _LONGEST_LOG, 0)
    os.ftruncate(_STANDARD_ERROR, 0)
    return log.decode(errors="replace")
