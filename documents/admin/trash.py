from typing import Any

from django.contrib import admin, messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.utils.html import format_html
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from core.errors import InputError
from documents.models import TrashItem
from documents.models.trash import TRASH_DAYS
from documents.trash import service


@admin.register(TrashItem)
class TrashAdmin(admin.ModelAdmin):
    list_display = ["name", "kind", "collection", "author", "deleted_at", "kept_until"]
    list_display_links = None
    search_fields = ["name"]
    actions = ["restore"]
    fields = ["name", "kind", "collection", "author", "deleted_at"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[TrashItem]:
        return service.visible_items(request.user)

    def has_delete_permission(self, request: HttpRequest, obj: TrashItem | None = None) -> bool:
        return any(map(request.user.has_perm, service.PERMISSIONS.values()))

    has_view_permission = has_delete_permission

    def has_add_permission(self, request: HttpRequest, obj: TrashItem | None = None) -> bool:
        return False

    has_change_permission = has_add_permission

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        if self.has_view_permission(request):
            service.purge_expired()
        note = gettext("What is deleted stays here for %d days. Visitors cannot see it.")
        context = {"title": gettext("Trash"), "subtitle": note % TRASH_DAYS}
        return super().changelist_view(request, context)

    def get_actions(self, request: HttpRequest) -> dict[str, Any]:
        actions = super().get_actions(request)
        if purge := actions.pop("delete_selected", None):
            actions["delete_selected"] = (*purge[:2], gettext("Delete for good"))
        return actions

    @admin.display(description=_("kept until"), ordering="deleted_at")
    def kept_until(self, item: TrashItem) -> Any:
        return item.expires_at.date()

    @admin.action(description=_("Restore"), permissions=["delete"])
    def restore(self, request: HttpRequest, items: QuerySet[TrashItem]) -> None:
        for item in list(items):
            try:
                restored = service.restore_item(item)
            except InputError as error:
                self.message_user(request, str(error), messages.ERROR)
                continue
            news = gettext("Restored “%s”.") % item.name
            link = format_html('<a href="{}">{}</a>', restored.get_absolute_url(), news)
            self.message_user(request, link, messages.SUCCESS)

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        """Django's own would load every pack."""
        names = [item.name for item in objs]
        return names, {self.opts.verbose_name: len(names)}, set(), []
