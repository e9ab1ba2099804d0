"""Passwords from the login page, the admin and HTTP Basic are all checked here."""

import hmac
import logging
import secrets
import time
from typing import Any

from django.contrib.auth.backends import ModelBackend
from django.contrib.auth.models import User
from django.http import HttpRequest
from django.utils.translation import gettext as _

from core import limits
from dodi.server.rates import Tally, TooOftenError, client_address, client_network

PERIOD_SECONDS = 600
REMEMBER_SECONDS = 300

logger = logging.getLogger(__name__)
_process_key = secrets.token_bytes(32)
# By user: a proof of the password that last passed the slow hash, and when that proof lapses.
_verified: dict[int, tuple[bytes, float]] = {}


class Backend(ModelBackend):
    def authenticate(
        self,
        request: HttpRequest | None,
        username: str | None = None,
        password: str | None = None,
        **others: Any,
    ) -> User | None:
        if request is None or username is None or password is None:
            return super().authenticate(request, username, password, **others)
        # Never by account alone, or a stranger could lock its owner out.
        network = client_network(request)
        tallies = {
            Tally("logins", PERIOD_SECONDS, (network, username)): limits.ACCOUNT_LOGIN_FAILURES,
            Tally("logins", PERIOD_SECONDS, (network,)): limits.ADDRESS_LOGIN_FAILURES,
        }
        for tally, most in tallies.items():
            if tally.count() >= most:
                explanation = _("Too many wrong passwords. Try again in %d seconds.")
                raise TooOftenError(explanation, tally.seconds_left())
        user = None if "\0" in username else self._check(request, username, password)
        if user is None:
            # Without the name, which may be a password typed into the wrong field.
            logger.warning("Failed login from %s", client_address(request))
            for tally in tallies:
                tally.count(add=1)
        return user

    def _check(self, request: HttpRequest, username: str, password: str) -> User | None:
        """HTTP Basic sends the password with every request, and hashing it is slow on purpose.

        A right one is remembered for a while. A wrong one always pays the full price.
        """
        user = User.objects.filter(username=username, is_active=True).first()
        if user is not None:
            proof, lapses = _verified.get(user.pk, (b"", 0))
            if time.monotonic() < lapses and hmac.compare_digest(proof, _proof(user, password)):
                return user
        user = super().authenticate(request, username, password)
        if user is not None:
            _verified[user.pk] = (_proof(user, password), time.monotonic() + REMEMBER_SECONDS)
        return user


def _proof(user: User, password: str) -> bytes:
    """Of the stored hash too, so that a new password voids it at once, in every process."""
    return hmac.digest(_process_key, repr((user.password, password)).encode(), "sha256")
