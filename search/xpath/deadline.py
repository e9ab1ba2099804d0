import time

from django.utils.translation import gettext as _

from core import limits
from core.errors import LimitError


class Deadline:
    """One time limit for all the work of a query."""

    def __init__(self) -> None:
        self._end = time.monotonic() + limits.XPATH_SECONDS

    def check(self) -> float:
        """The seconds that are left, if any are."""
        left = self._end - time.monotonic()
        if left <= 0:
            cause = _("Stopped at the time limit of %g s. Name more steps, or fewer documents.")
            raise LimitError(cause % limits.XPATH_SECONDS)
        return left
