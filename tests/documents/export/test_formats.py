import pytest

from documents.export.formats import FORMATS
from tests.support import grant, store

ARTICLE = """<article><front/><body><sec><title>Open</title><p>oak</p>
<sec><title>Closed</title><p>elm</p></sec></sec></body></article>"""


@pytest.mark.parametrize("name", FORMATS)
def test_each_registered_format_is_served_without_hidden_parts(client, db, name):
    document = store(ARTICLE, private=True)
    grant(document.collection, max_level=1)
    response = client.get(f"/api/v1/documents/{document.pk}/export/", {"format": name})
    assert response["Content-Disposition"].endswith(f'made-up{FORMATS[name].suffix}"')
    assert "Open" in response.text
    assert "Closed" not in response.text
