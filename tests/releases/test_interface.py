"""Nothing that a release offered may disappear."""

from pathlib import Path

import pytest

from tests.releases.interface import offered


@pytest.mark.parametrize(
    "path", sorted(Path(__file__).parent.glob("*/interface.txt")), ids=lambda path: path.parent.name
)
def test_every_released_route_option_and_field_is_still_there(path):
    released = set(path.read_text("utf-8").splitlines())
    assert len(released) > 1000
    assert sorted(released - offered()) == []
