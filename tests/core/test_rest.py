from datetime import UTC, date, datetime
from decimal import Decimal

import numpy as np
import pytest
from django.utils.safestring import mark_safe
from django.utils.translation import gettext_lazy
from rest_framework.renderers import JSONRenderer

from core.http.rest import QuickJson


@pytest.mark.parametrize(
    "value",
    [
        {"text": 'é한𠀀"\\\n\x01\u2028\u2029', "list": (1, 0.25, None, True)},
        [datetime(2020, 1, 2, 3, 4, 5, 678901, UTC), date(2020, 1, 2), Decimal("1.5")],
        [gettext_lazy("Search"), mark_safe("<mark>"), np.int32(3), np.float64(0.5)],
        {1: 2**70},
        None,
    ],
)
@pytest.mark.parametrize("accepted", ["application/json", "application/json; indent=2"])
def test_quick_json_is_what_drf_would_write(value, accepted):
    assert QuickJson().render(value, accepted) == JSONRenderer().render(value, accepted)
