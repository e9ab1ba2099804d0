import pytest

from documents.models import Grant
from tests.thesaurus.curation.helpers import import_body, make_curator


@pytest.fixture
def curator(db):
    return make_curator()


@pytest.fixture
def desk(client, curator):
    """A client that is logged in as a curator."""
    client.force_login(curator)
    return client


@pytest.fixture
def body(db, tmp_path):
    return import_body(tmp_path)


@pytest.fixture
def guarded_body(db, tmp_path):
    """Everyone, curators too, sees it down to level 1 only."""
    document = import_body(tmp_path, collection="guarded", private=True)
    Grant.objects.create(collection=document.collection, max_level=1)
    return document
