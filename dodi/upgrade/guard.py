"""A server answers nothing from a store of another format, in which hidden parts could show."""

from django.db import DatabaseError
from django.http import HttpRequest, HttpResponseBase
from django.utils.translation import gettext as _

from dodi.server import errors
from dodi.server.middleware import Handler
from dodi.upgrade.state import State, store_state


class RequireCurrentStore:
    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response
        self._is_current = False

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        if not self._is_current:
            try:
                state = store_state()
            except DatabaseError:
                return errors.server_error(request)
            if state == State.NEWER:
                return errors.closed(request, _("The store is from a newer release of Dodi."))
            if state != State.CURRENT:
                return errors.closed(request, _("The store is waiting for “dodi migrate”."))
            self._is_current = True
        return self.get_response(request)
