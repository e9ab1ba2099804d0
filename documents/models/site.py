from django.core.validators import RegexValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from documents.models.collection import LONGEST_TEXT, TEXT_HELP


class Site(models.Model):
    """How the keeper presents the site. There is one row, or none until they change something."""

    name = models.CharField(_("name"), max_length=100, blank=True)
    colour = models.CharField(
        _("colour"),
        max_length=7,
        blank=True,
        validators=[RegexValidator(r"\A#[0-9A-Fa-f]{6}\Z", _("Write a colour like #17635a."))],
        help_text=_("Of links and buttons. It is made darker or lighter where reading needs it."),
    )
    introduction = models.TextField(
        _("introduction"), max_length=LONGEST_TEXT, blank=True, help_text=TEXT_HELP
    )
    footer = models.TextField(_("footer"), max_length=LONGEST_TEXT, blank=True, help_text=TEXT_HELP)
    logo = models.BinaryField(default=b"")
    logo_type = models.CharField(max_length=20, blank=True, help_text="Empty if there is no logo.")
    is_sample_removed = models.BooleanField(default=False)
    version = models.PositiveIntegerField(default=0, help_text="In the logo's and colour's URLs.")

    class Meta:
        verbose_name = verbose_name_plural = _("site")

    def __str__(self) -> str:
        return self.name or "Dodi"

    @classmethod
    def current(cls) -> "Site":
        return cls.objects.defer("logo").filter(pk=1).first() or cls(pk=1)
