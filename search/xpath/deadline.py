from collections.abc import Iterator
from contextlib import contextmanager

from django.utils.translation import gettext as _

from core import limits
from core.errors import LimitError
from core.processes.allowance import pace, working_clock
from core.processes.slow_queue import Work


class Deadline:
    """One time limit for all the work of a query."""

    def __init__(self) -> None:
        self._end = working_clock() + limits.XPATH_SECONDS

    @contextmanager
    def paused(self) -> Iterator[None]:
        """For decoding, which later queries share, and which could else never finish."""
        start = working_clock()
        yield
        self._end += working_clock() - start

    def check(self) -> float:
        """The seconds that are left, if any are."""
        pace(Work.QUERY)
        left = self._end - working_clock()
        if left <= 0:
            cause = _("Stopped at the time limit of %g s. Name more steps, or fewer documents.")
            raise LimitError(cause % limits.XPATH_SECONDS)
        return left
