"""The admin, with its index arranged by task rather than by Django app."""

from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

# In the order shown. What is not named here follows, with no note.
APPS = ["documents", "thesaurus", "auth"]
NOTES = {
    "Document": _("Import, replace and delete files"),
    "Collection": _("Sets of documents, and who may read them"),
    "SubjectDecision": _("Give documents their subjects, from suggestions"),
    "Upload": _("The progress and report of each import"),
    "OutlineNode": _("Give synonyms to a heading or a classification's term"),
    "SavedProfile": _("Which elements make up the outline"),
    "Stylesheet": _("How documents look in the reader"),
    "TrashItem": _("Restore deleted documents and thesauri"),
    "ImageHost": _("Other sites whose images the reader may show"),
    "Site": _("Its name, logo, colour, introduction and footer"),
    "Concept": _("Terms and their synonyms"),
    "Thesaurus": _("Import, export and check vocabularies"),
    "Proposal": _("Suggested terms to accept or reject"),
    "Change": _("Who changed what, with undo"),
    "User": _("Accounts and passwords"),
    "Group": _("Users who share permissions and grants"),
    "TokenProxy": _("Keys for programs that use the API"),
}


class DodiAdminSite(admin.AdminSite):
    site_header = site_title = "Dodi"
    index_title = _("Admin")

    def get_app_list(self, request: HttpRequest, app_label: str | None = None) -> list[Any]:
        apps = {app["app_label"]: app for app in super().get_app_list(request, app_label)}
        if "auth" in apps:
            apps["auth"]["name"] = _("People")
            if tokens := apps.pop("authtoken", None):
                apps["auth"]["models"] += tokens["models"]
        for app in apps.values():
            app["models"].sort(key=lambda model: _place(model["object_name"], list(NOTES)))
            for model in app["models"]:
                model["note"] = NOTES.get(model["object_name"], "")
        return sorted(apps.values(), key=lambda app: _place(app["app_label"], APPS))


def _place(name: str, order: list[str]) -> int:
    return order.index(name) if name in order else len(order)
