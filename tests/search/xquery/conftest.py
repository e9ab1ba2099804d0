import pytest

from tests.support import store


@pytest.fixture
def marshes(db):
    """Made up. A visitor sees neither the internal note nor the closed collection."""
    store("<r><p n='2'>Salt marsh</p><p n='10'>salt pan</p><!--dry--></r>", "a b.xml")
    store(
        """<!DOCTYPE ead SYSTEM "ead.dtd"><ead><archdesc level="fonds"><did><unittitle>염전
        </unittitle></did><odd audience="internal"><p>Salt zanzibar</p></odd></archdesc></ead>""",
        "aid.xml",
    )
    store("<r><p>Salt zanzibar</p></r>", "closed.xml", collection="closed", private=True)
