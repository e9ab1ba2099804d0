"""`dodi serve` as real processes."""

import http.client
import json
import os
import signal
from contextlib import closing, suppress

import psutil
import pytest

from core import limits
from tests.dodi.machines import wait_for
from tests.support import store


def have_ended(processes):
    def is_alive(process):
        with suppress(psutil.NoSuchProcess):
            return process.status() != psutil.STATUS_ZOMBIE

    return not any(map(is_alive, processes))


def start(machine, **variables):
    store("<doc><p>oak</p></doc>")
    server = machine.serve(options=["--processes", 3], **variables)
    parent = psutil.Process(server.process.pid)
    wait_for(lambda: len(parent.children()) == 3)
    return server, parent


def test_a_dead_process_is_replaced_and_ctrl_c_ends_all(machine):
    server, parent = start(machine)
    first = parent.children()
    first[0].kill()
    wait_for(lambda: set(parent.children()) - set(first))
    assert [server.client().read("search/", q="oak")["count"] for _ in range(9)] == [1] * 9
    children = parent.children()
    os.killpg(parent.pid, signal.SIGINT)
    assert server.process.wait(60) == 0 and have_ended(children)
    assert "Traceback" not in machine.log.read_text()


@pytest.mark.slow
@pytest.mark.parametrize("ending", [signal.SIGKILL, signal.SIGTERM])
def test_no_process_outlives_its_parent(machine, ending):
    server, parent = start(machine)
    server.client().read("xpath/", q="//namespace::*")
    family = parent.children(recursive=True)
    parent.send_signal(ending)
    wait_for(lambda: have_ended(family))


@pytest.mark.slow
def test_a_body_that_is_too_large_is_refused_before_it_is_sent(machine, admin_token):
    server = machine.serve(DODI_MAX_REQUEST_BYTES="5000")
    form = {"Content-Type": "multipart/form-data; boundary=b"}

    def answer(headers, start=b""):
        with closing(http.client.HTTPConnection(server.url[7:], timeout=30)) as connection:
            connection.request("POST", "/api/v1/documents/", headers=headers)
            connection.send(start)
            response = connection.getresponse()
            return response.status, "larger than the limit" in json.load(response)["detail"]

    assert answer({"Content-Length": "5001"}) == (413, True)
    assert answer(form | {"Content-Length": "5001", "Expect": "100-continue"}) == (413, True)
    assert answer({"Transfer-Encoding": "chunked"}, b"ffff\r\n" + b"a" * 6000) == (413, True)
    too_much = {"Content-Length": str(limits.UPLOAD_BYTES + 1), "Authorization": "Token a"}
    assert answer(form | too_much) == (413, True)
    files = {"file": ("oak.xml", f"<p>{'oak ' * 2000}</p>")}
    assert server.client(admin_token).post("/api/v1/documents/", files=files).status_code == 201
