from django.contrib import admin
from django.utils.translation import gettext_lazy as _

from documents.admin import collections, documents, profiles, stylesheets, uploads

__all__ = ["collections", "documents", "profiles", "stylesheets", "uploads"]

admin.site.site_header = admin.site.site_title = "Dodi"
admin.site.index_title = _("Admin")
