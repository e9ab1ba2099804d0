"""Errors that are the input's fault. Routes turn them into a 4xx, commands into a message."""

from django.utils.translation import gettext as _


class InputError(Exception):
    status = 400

    def __init__(
        self, cause: str, file: str = "", line: int | None = None, column: int | None = None
    ) -> None:
        super().__init__(cause, file, line, column)
        self.cause = str(cause)
        self.file = file
        self.line = line
        self.column = column

    def __str__(self) -> str:
        place = [self.file] if self.file else []
        if self.line:
            place.append(_("line %d") % self.line)
        if self.column:
            place.append(_("column %d") % self.column)
        return f"{', '.join(place)}: {self.cause}" if place else self.cause


class NotFoundError(InputError):
    """Absent or hidden: the two must look alike."""

    status = 404


class ForbiddenError(InputError):
    status = 403


class StaleVersionError(InputError):
    status = 412


class LimitError(InputError):
    """Past one of `core.limits`."""

    status = 422
