import pytest

from dodi.server.warm_up import FEW_ELEMENTS
from tests.dodi.machines import wait_for
from tests.support import store


@pytest.mark.slow
def test_a_server_has_the_columns_written_before_any_query(machine):
    store(f"<doc>{'<p>oak</p>' * FEW_ELEMENTS}</doc>")
    server = machine.serve()
    wait_for(lambda: list((machine.folder / "data" / "cache").glob("*.nodes-*.view")))
    assert server.client().read("xpath/", q="//p/text()")["count"] == FEW_ELEMENTS
    assert "Traceback" not in machine.log.read_text()
