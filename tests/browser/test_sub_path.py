"""What the pages' scripts ask for, through a real proxy and under a sub-path."""

import pytest

from documents.models import Document
from dodi.sample import load_sample
from tests.dodi.proxy import BASE_PATH, behind_nginx, let_in
from thesaurus.models import Concept, Thesaurus

pytestmark = [pytest.mark.browser, pytest.mark.slow]


def test_scripts_stay_under_the_sub_path(browser, machine, admin_user):
    load_sample()
    let_in(admin_user)
    concept, tree = Concept.objects.first().pk, Document.objects.get(name="korean-medicine.xml").pk
    with behind_nginx(machine) as origin, browser.new_context(ignore_https_errors=True) as context:
        page, home, answers, errors = context.new_page(), f"{origin}{BASE_PATH}/", [], []
        page.on("response", answers.append)
        page.on("pageerror", errors.append)
        page.goto(f"{home}admin/")
        page.fill("[name=username]", "admin")
        page.fill("[name=password]", "password")
        page.click("[type=submit]")
        for path in [
            *("", "lookup/", "search/?q=tea", f"documents/{tree}/", "api/v1/docs/"),
            f"thesauri/{Thesaurus.objects.first().pk}/",
            f"admin/thesaurus/concept/{concept}/change/",
        ]:
            page.goto(home + path, wait_until="networkidle")
            for box in page.locator("[data-suggest]:visible").all()[:1]:
                with page.expect_response(lambda one: one.request.resource_type == "fetch"):
                    box.press_sequentially("med")
            for closed in page.locator("[data-children][aria-expanded=false]:visible").all()[:1]:
                with page.expect_response(lambda one: one.request.resource_type == "fetch"):
                    closed.click()
        page.goto(f"{home}admin/documents/document/add/")
        file = {"name": "oak.xml", "mimeType": "text/xml", "buffer": b"<p>oak</p>"}
        page.locator("input[type=file]").first.set_input_files(file)
        page.get_by_role("button", name="Import").click()
        page.wait_for_selector(f"a[href^='{BASE_PATH}/documents/']:has-text('oak')")
        asked = {(one.url, one.status) for one in answers if one.url.startswith("http")}
        assert {one for one in asked if not one[0].startswith(home) or one[1] >= 400} == set()
        assert sum(one.request.resource_type == "fetch" for one in answers) >= 5
        assert not errors
