from random import Random

from django.urls import reverse
from django.utils.datastructures import MultiValueDict
from rest_framework import serializers

from core.http.parameters import Parameters


def descendants(kind):
    return [one for child in kind.__subclasses__() for one in (child, *descendants(child))]


def outcome(read, *arguments):
    try:
        return dict(read(*arguments))
    except serializers.ValidationError as error:
        return error.detail


def test_skipping_absent_parameters_changes_no_outcome(db):
    reverse("home")  # Loads every route's parameters.
    random, kinds = Random(0), descendants(Parameters)
    assert len(kinds) > 10
    for kind in kinds:
        made = kind()
        for _ in range(15):
            names = random.sample(list(made.fields), random.randint(0, min(3, len(made.fields))))
            given = {name: random.choice(["1", "true", "xml"]) for name in names}
            for data in (given, MultiValueDict({name: [text] for name, text in given.items()})):
                plain = outcome(serializers.Serializer.to_internal_value, made, data)
                assert outcome(Parameters.to_internal_value, made, data) == plain, (kind, data)
