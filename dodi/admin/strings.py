"""Django's own strings whose Korean is faulty or stiff.

Nothing imports this. Naming a string here puts it in our catalogue, which comes before Django's.
"""

from django.utils.translation import gettext_noop, ngettext_lazy

OVERRIDDEN = [
    gettext_noop(" By %(filter_title)s "),
    gettext_noop("Action:"),
    gettext_noop("Delete selected %(verbose_name_plural)s"),
    gettext_noop("None available"),
    gettext_noop("Select %s to view"),
    gettext_noop("Start typing to filter…"),
    gettext_noop("Successfully deleted %(count)d %(items)s."),
    gettext_noop("The %(name)s “%(obj)s” was deleted successfully."),
    gettext_noop("Tokens"),
    gettext_noop("users"),
    ngettext_lazy("%(counter)s result", "%(counter)s results"),
]
