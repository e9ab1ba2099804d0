from django.db import models
from django.utils.translation import gettext_lazy as _

LONGEST_TEXT = 10_000
TEXT_HELP = _("Plain text. An empty line starts a paragraph, and addresses become links.")


class Collection(models.Model):
    name = models.CharField(_("name"), max_length=100, unique=True)
    description = models.TextField(
        _("description"), max_length=LONGEST_TEXT, blank=True, default="", help_text=TEXT_HELP
    )
    is_public = models.BooleanField(
        _("public"),
        default=True,
        help_text=_("Anyone may read all of a public collection. A private one needs a grant."),
    )
    shows_restricted = models.BooleanField(
        _("show restricted parts"),
        default=False,
        help_text=_("Also shows readers the parts that the files mark as not public."),
    )

    class Meta:
        ordering = ["name"]
        verbose_name = _("collection")
        verbose_name_plural = _("collections")
        permissions = [
            ("read_everything", "Can read all of every collection"),
            ("run_xquery", "Can run XQuery on what they may read"),
        ]

    def __str__(self) -> str:
        return self.name


class Grant(models.Model):
    """What a group, or every visitor, may read of a private collection. Grants add up."""

    collection = models.ForeignKey(
        Collection, models.CASCADE, related_name="grants", verbose_name=_("collection")
    )
    group = models.ForeignKey(
        "auth.Group",
        models.CASCADE,
        null=True,
        blank=True,
        verbose_name=_("group"),
        help_text=_("Leave empty for every visitor, logged in or not."),
    )
    max_level = models.PositiveSmallIntegerField(
        _("down to level"),
        null=True,
        blank=True,
        help_text=_("The root is level 0. Leave empty for all levels."),
    )
    level_name = models.CharField(
        max_length=60, blank=True, default="", help_text="Down to this kind of node."
    )
    # Its own field, so that deleting the last subtree narrows the grant instead of widening it.
    subtrees_only = models.BooleanField(_("only the chosen subtrees"), default=False)
    subtrees = models.ManyToManyField(
        "documents.OutlineNode", blank=True, related_name="grants", verbose_name=_("subtrees")
    )

    class Meta:
        verbose_name = _("grant")
        verbose_name_plural = _("grants")

    def __str__(self) -> str:
        return f"{self.collection}: {self.group or _('every visitor')}"

    @property
    def down_to(self) -> int | str | None:
        return self.level_name or self.max_level

    @down_to.setter
    def down_to(self, level: int | str | None) -> None:
        self.max_level, self.level_name = (None, level) if isinstance(level, str) else (level, "")
