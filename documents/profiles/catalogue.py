"""The profiles on offer: those that experts have saved, then the shipped ones."""

from django.utils.translation import gettext as _

from core.errors import InputError
from documents.models import SavedProfile
from documents.profiles.profile import Profile, shipped_profiles


def available_profiles() -> list[Profile]:
    saved = [
        Profile.from_json(row.definition | {"name": row.name}) for row in SavedProfile.objects.all()
    ]
    replaced = {profile.name for profile in saved}
    return saved + [profile for profile in shipped_profiles() if profile.name not in replaced]


def find_profile(name: str) -> Profile:
    profiles = {profile.name: profile for profile in available_profiles()}
    if name not in profiles:
        cause = _("There is no profile “%(name)s”. Choose from: %(names)s.")
        raise InputError(cause % {"name": name, "names": ", ".join(sorted(profiles))})
    return profiles[name]
