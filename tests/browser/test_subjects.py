from playwright.sync_api import expect

from documents.models import SubjectDecision
from tests.browser.conftest import log_in
from tests.search.subjects.test_subjects import article
from tests.support import concept, store_all


def test_a_curator_decides_with_one_key(page, admin_user):
    concept("Orchards"), concept("Weather")
    store_all({"a.xml": article("Orchards, orchards and weather"), "b.xml": article("Weather")})
    log_in(page, admin_user.username)
    page.goto("/admin/")
    page.get_by_role("link", name="Subjects").click()
    page.get_by_role("link", name="Go through the documents").click()
    for key, state in [("1", "accepted"), ("Shift+Digit2", "rejected")]:
        page.wait_for_load_state()
        page.keyboard.press(key)
        expect(page.locator(f"li.{state}")).to_have_count(1)
    page.wait_for_load_state()
    page.keyboard.press("n")
    expect(page.locator("li.change")).to_have_count(1)
    decided = SubjectDecision.objects.order_by("pk").values_list("label", "is_accepted")
    assert list(decided) == [("Orchards", True), ("Weather", False)]
