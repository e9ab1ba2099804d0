"""PostgreSQL does not keep the order of a JSON object's keys."""

import json

from documents.models import AppliedProfile
from documents.profiles.profile import Profile, shipped_profiles


def test_a_stored_profile_means_the_same_in_any_order_of_its_keys():
    for profile in shipped_profiles():
        stored = profile.to_json()
        reordered = json.loads(json.dumps(stored), object_pairs_hook=lambda ps: dict(ps[::-1]))
        assert Profile.from_json(reordered) == profile
        assert AppliedProfile.of(reordered).digest == AppliedProfile.of(stored).digest
