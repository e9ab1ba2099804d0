import os

import pytest
from django.contrib.auth.models import Permission, User
from rest_framework.authtoken.models import Token

from tests import postgresql
from tests.conftest import skip_unless_ci


@pytest.fixture(autouse=True)
def fresh_counts(settings, tmp_path):
    settings.DATA_DIR = tmp_path


@pytest.fixture
def admin_token(admin_user):
    return Token.objects.create(user=admin_user).key


@pytest.fixture
def primary():
    if os.environ.get("DATABASE_URL"):
        pytest.skip("it starts clusters of its own, so it runs once, with the tests on SQLite")
    if not postgresql.programs():
        skip_unless_ci("PostgreSQL's programs are not installed")
    with postgresql.cluster() as running:
        yield running


def staff(name, *rights):
    user = User.objects.create_user(name, password="password", is_staff=True)
    user.user_permissions.set(Permission.objects.filter(codename__in=rights))
    return user
