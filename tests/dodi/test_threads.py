import os
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from types import SimpleNamespace

import pytest
from django.test import Client

from core.processes.allowance import allowance, pace
from core.processes.slow_queue import Work
from dodi.server.threads import Threads


def test_one_request_after_another_keeps_to_one_thread_even_if_it_fails():
    threads, used = Threads(4), []

    def service():
        used.append(threading.current_thread())
        raise ValueError

    for _ in range(5):
        threads.add_task(SimpleNamespace(service=service))
        threads.shutdown()
    assert len(used) == 5 and len(set(used)) == 1


def test_requests_run_side_by_side_up_to_the_number_of_threads():
    threads, used, all_inside = Threads(4), [], threading.Barrier(4, timeout=60)

    def service():
        all_inside.wait()
        used.append(threading.current_thread())

    for _ in range(12):
        threads.add_task(SimpleNamespace(service=service))
    threads.shutdown()
    assert len(used) == 12 and len(set(used)) == 4


def test_requests_that_wait_do_not_hold_up_others(monkeypatch):
    all_inside = threading.Barrier(8, timeout=60)
    store = SimpleNamespace(exists=all_inside.wait)
    monkeypatch.setattr("documents.models.Store.objects.using", lambda _alias: store)
    with ThreadPoolExecutor(8) as pool:
        answers = pool.map(lambda _: Client().get("/api/v1/health/").status_code, range(8))
        assert list(answers) == [200] * 8


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux gives a thread its own priority.")
def test_slow_reads_step_back_and_their_threads_are_replaced():
    threads, usual, seen = Threads(1), os.nice(0), []

    def request(is_read, is_slow):
        with allowance(is_read, lambda: 0):
            pace(Work.QUERY, is_slow)
            seen.append(os.getpriority(os.PRIO_PROCESS, threading.get_native_id()) > usual)

    for kind in [(True, True), (True, False), (False, True), (True, True), (True, False)]:
        threads.add_task(SimpleNamespace(service=partial(request, *kind)))
        threads.shutdown()
    assert seen == [True, False, False, True, False]

    def pipelined():
        request(True, True)
        threads.add_task(SimpleNamespace(service=partial(request, True, False)))

    threads = Threads(4)
    threads.add_task(SimpleNamespace(service=pipelined))
    threads.shutdown()
    assert seen[5:] == [True, False]
