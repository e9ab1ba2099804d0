import os
import time
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest
from lxml import etree

from core.errors import InputError, LimitError
from core.limits import MB
from core.processes.sandbox import run_limited


def refuse():
    print("This must not disturb the answer.")
    raise InputError("no", "a.xml", 3)


def hoard(size):
    held = b"x" * size
    time.sleep(20)
    return len(held)


def test_a_worker_is_reused_and_really_killed_at_the_deadline():
    worker = run_limited(os.getpid, seconds=5)
    assert os.getpid() != worker == run_limited(os.getpid, seconds=5)
    with pytest.raises(LimitError, match="time limit"):
        run_limited(time.sleep, 60, seconds=0.1)
    assert not psutil.pid_exists(worker)


def test_memory_is_limited():
    with pytest.raises(LimitError, match="memory limit"):
        run_limited(hoard, 250 * MB, seconds=15, memory=200 * MB)


def test_a_worker_that_dies_is_replaced():
    with pytest.raises(LimitError, match="unexpectedly"):
        run_limited(os._exit, 1, seconds=5)
    assert run_limited(abs, -2, seconds=5) == 2


def test_errors_come_back():
    with pytest.raises(InputError, match=r"a\.xml, line 3: no"):
        run_limited(refuse, seconds=15)
    with pytest.raises(RuntimeError, match="XMLSyntaxError"):
        run_limited(etree.fromstring, "<", seconds=15)


def test_each_thread_gets_its_own_answer():
    with ThreadPoolExecutor(3) as threads:
        answers = threads.map(lambda n: run_limited(pow, n, 2, seconds=15), range(40))
    assert list(answers) == [n * n for n in range(40)]
