from django.db import models
from django.utils.translation import gettext_lazy as _


class SavedProfile(models.Model):
    """An outline profile that an expert has edited. It replaces a shipped one of its name."""

    name = models.SlugField(_("name"), max_length=60, unique=True, allow_unicode=True)
    definition = models.JSONField(_("definition"))

    class Meta:
        ordering = ["name"]
        verbose_name = _("outline profile")
        verbose_name_plural = _("outline profiles")

    def __str__(self) -> str:
        return self.name


class Stylesheet(models.Model):
    name = models.SlugField(_("name"), max_length=60, unique=True, allow_unicode=True)
    xslt = models.TextField(_("XSLT"))
    # What `xslt` imports and reads, by the path from its folder.
    files = models.JSONField(default=dict, blank=True)
    parameters = models.TextField(
        _("parameters"), blank=True, max_length=20_000, help_text=_("One name=value on each line.")
    )
    default_for = models.CharField(
        _("default for the profile"),
        max_length=60,
        blank=True,
        help_text=_("Documents with this profile are shown through it, unless another is chosen."),
    )

    class Meta:
        ordering = ["name"]
        verbose_name = _("stylesheet")
        verbose_name_plural = _("stylesheets")

    def __str__(self) -> str:
        return self.name
