import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from dodi.server import threads


def test_quick_requests_do_not_overlap_and_a_failure_ends_its_turn(monkeypatch):
    monkeypatch.setattr(threads, "TURN_SECONDS", 600)
    events = []

    def view(request):
        events.append(request)
        time.sleep(0.002)
        events.append(request)
        return 1 / request

    handler = threads.TakeTurns(view)
    with pytest.raises(ZeroDivisionError):
        handler(0)
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(handler, range(1, 30))) == [1 / n for n in range(1, 30)]
    assert events[0::2] == events[1::2]


def test_slow_requests_run_side_by_side():
    all_inside = threading.Barrier(4, timeout=60)
    handler = threads.TakeTurns(lambda _request: all_inside.wait())
    with ThreadPoolExecutor(4) as pool:
        assert sorted(pool.map(handler, range(4))) == [0, 1, 2, 3]
