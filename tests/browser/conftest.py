import os
import shutil
import socket
import threading

import pytest
from playwright.sync_api import sync_playwright

from tests.conftest import skip_unless_ci

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


def pytest_collection_modifyitems(items):
    for item in items:
        if "page" in getattr(item, "fixturenames", ()):
            item.add_marker(pytest.mark.browser)


@pytest.fixture(scope="package")
def browser():
    program = next(filter(None, map(shutil.which, ["chromium", "chromium-browser"])), None)
    if program is None:
        skip_unless_ci("Chromium is not on the PATH")
    # Playwright keeps an event loop in this thread, which Django takes for async code.
    os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "1"
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=program, args=QUIET)
        yield launched
        launched.close()


@pytest.fixture
def page(browser, live_server, transactional_db):
    """A page on the live site. A script error or a blocked resource fails the test."""
    context = browser.new_context(base_url=live_server.url, locale="en-US")
    opened = context.new_page()
    problems = []
    opened.on("pageerror", lambda error: problems.append(str(error)))
    opened.on(
        "console",
        lambda message: "Content Security Policy" in message.text and problems.append(message.text),
    )
    yield opened
    context.close()
    wait_until_idle(live_server)
    assert not problems


def wait_until_idle(server):
    """A request that outlives its page would deadlock with the flush of the database."""
    # Connections are accepted in order: once this one is closed, each earlier one has its thread.
    with socket.create_connection((server.thread.host, server.thread.port), timeout=30) as last:
        last.shutdown(socket.SHUT_WR)
        last.recv(1)
    for thread in threading.enumerate():
        if "process_request_thread" in thread.name:
            thread.join(30)
            assert not thread.is_alive(), "a request is still running"


def log_in(page, username, password="password"):
    page.goto("/login/")
    page.fill("[name=username]", username)
    page.fill("[name=password]", password)
    page.click("main button[type=submit]")
