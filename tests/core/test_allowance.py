import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from itertools import count
from types import SimpleNamespace

import pytest

from core import limits
from core.errors import LimitError
from core.processes import allowance, turns
from core.processes.slow_queue import BusyError, Queue, Work
from documents.models import Stylesheet
from tests.dodi.machines import wait_for
from tests.support import store


@contextmanager
def all_places_taken(work):
    for _ in range(limits.SLOW_REQUESTS):
        allowance._queue.enter(work)
    try:
        yield
    finally:
        for _ in range(limits.SLOW_REQUESTS):
            allowance._queue.leave(work)


def test_the_queue_keeps_order_and_refuses_past_its_length(monkeypatch):
    monkeypatch.setattr(limits, "SLOW_REQUESTS", 1)
    queue, served = Queue(), []

    def work(number):
        queue.enter(Work.QUERY)
        served.append(number)
        queue.leave(Work.QUERY)

    queue.enter(Work.QUERY)
    with ThreadPoolExecutor(limits.WAITING_REQUESTS) as pool:
        for number in range(limits.WAITING_REQUESTS):
            pool.submit(work, number)
            wait_for(lambda number=number: len(queue._waiting) > number)
        with pytest.raises(BusyError):
            queue.enter(Work.QUERY)
        queue.enter(Work.OUTPUT)
        assert not served
        queue.leave(Work.QUERY)
    assert served == list(range(limits.WAITING_REQUESTS))


@pytest.mark.django_db
@pytest.mark.parametrize(
    ("work", "address"),
    [
        (Work.QUERY, "/api/v1/xpath/?q=//p"),
        (Work.QUERY, "/structure/?q=//p"),
        (Work.QUERY, "/api/v1/similar/?q=oak"),
        (Work.OUTPUT, "/api/v1/search/?q=oak&format=xml"),
    ],
)
def test_only_slow_work_is_refused_when_its_places_are_taken(client, monkeypatch, work, address):
    store("<doc><p>oak</p></doc>")
    monkeypatch.setattr(limits, "WAITING_SECONDS", 0.01)
    monkeypatch.setattr(allowance, "QUICK_SECONDS", 600)
    with all_places_taken(work):
        assert client.get(address).status_code == 200
        monkeypatch.setattr(allowance, "QUICK_SECONDS", 0)
        refused = client.get(address)
        assert refused.status_code == 429 and refused["Retry-After"] == "5"
        assert client.get("/api/v1/search/?q=oak").json()["count"] == 1
    # Each gives its place back.
    assert {client.get(address).status_code for _ in range(limits.SLOW_REQUESTS + 1)} == {200}


@pytest.mark.django_db
def test_an_admins_stylesheet_always_needs_a_place(client, monkeypatch):
    document = store("<doc><p>oak</p></doc>")
    Stylesheet.objects.create(name="own", xslt="<unused/>")
    monkeypatch.setattr(limits, "WAITING_REQUESTS", 0)
    with all_places_taken(Work.OUTPUT):
        address = f"/api/v1/documents/{document.pk}/export/?format=html&stylesheet=own"
        assert client.get(address).status_code == 429


@pytest.mark.django_db
def test_any_read_is_stopped_at_the_time_limit_and_a_write_is_not(admin_client, monkeypatch):
    document = store("<doc><p>oak</p></doc>")
    monkeypatch.setattr(limits, "REQUEST_SECONDS", 0)
    for address in ("/api/v1/search/?q=oak", "/api/v1/concepts/", "/documents/", "/admin/"):
        response = admin_client.get(address)
        assert response.status_code == 422 and "time limit" in response.text, address
    assert admin_client.delete(f"/api/v1/documents/{document.pk}/").status_code == 204


def test_slow_work_is_stopped_when_it_has_grown_by_the_memory_limit(monkeypatch):
    monkeypatch.setattr(allowance, "_MEMORY_CHECK_SECONDS", 0)
    held = [5 * limits.MEMORY_BYTES]
    with allowance.allowance(True, lambda: sum(held)):
        allowance.pace(Work.QUERY, is_slow=True)
        held.append(limits.MEMORY_BYTES + 1)
        with pytest.raises(LimitError, match="memory limit of 1024 MB"):
            allowance.pace(Work.QUERY)


def test_slow_work_pauses_until_a_quick_request_has_ended(monkeypatch):
    monkeypatch.setattr(allowance, "QUICK_SECONDS", 600)
    has_gone_on = threading.Event()

    def slow():
        with allowance.allowance(True, int):
            allowance.pace(Work.QUERY)
            sum(range(100_000))
            allowance.pace(Work.QUERY, is_slow=True)
            has_gone_on.set()

    with allowance.allowance(True, int):
        threading.Thread(target=slow).start()
        assert not has_gone_on.wait(0.2)
    assert has_gone_on.wait(60)


@pytest.mark.django_db
@pytest.mark.parametrize(
    ("limit", "route"),
    [
        ("HTML_BYTES", "documents/{}/export/?format=html"),
        ("DOWNLOAD_BYTES", "search/?q=oak&format=xml"),
    ],
)
def test_a_large_download_is_refused(client, monkeypatch, limit, route):
    address = "/api/v1/" + route.format(store(f"<doc><p>{'oak ' * 300}</p></doc>").pk)
    assert client.get(address).status_code == 200
    monkeypatch.setattr(limits, limit, 1000)
    refused = client.get(address)
    assert refused.status_code == 422 and " MB" in refused.json()["detail"]


@pytest.mark.parametrize("is_computing", [True, False])
def test_a_request_waits_its_turn_only_while_the_one_before_computes(monkeypatch, is_computing):
    clock = SimpleNamespace(monotonic=int, process_time=count(step=is_computing).__next__)
    monkeypatch.setattr(turns, "time", clock)
    line, first_ended = turns.Turns(), threading.Event()
    line.wait(first_ended)
    second = threading.Thread(target=line.wait, args=[threading.Event()])
    second.start()
    second.join(0.1 if is_computing else 60)
    assert second.is_alive() == is_computing
    first_ended.set()
    second.join()
