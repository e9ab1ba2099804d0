import math
from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers

from core import limits
from core.errors import InputError
from core.http.parameters import key_field
from core.http.rest import ListSchema
from search.results.parameters import HitSchema, ScopedParameters
from search.similarity.measures import Weights

NODE_WEIGHTS, DOCUMENT_WEIGHTS = ("tag", "value"), ("ss", "ids", "lcs")
TOLERANCE = 1e-6


def _finite(number: float) -> None:
    if not math.isfinite(number):
        raise serializers.ValidationError(_("A number from 0 to 1 is required."))


def _share(default: float, help_text: str) -> serializers.FloatField:
    return serializers.FloatField(
        default=default, min_value=0, max_value=1, validators=[_finite], help_text=help_text
    )


def _text(help_text: str) -> serializers.CharField:
    return serializers.CharField(
        required=False, allow_blank=True, max_length=limits.QUERY_LENGTH, help_text=help_text
    )


class SimilarParameters(ScopedParameters):
    """Give one of: `q`; `tag` and `value`; `xml`; `like`."""

    q = _text("Keywords.")
    tag = _text("A tag's name.")
    value = _text("The text to find in that tag.")
    xml = serializers.CharField(
        required=False, allow_blank=True, trim_whitespace=False, help_text="An example, as XML."
    )
    like = key_field("A stored document as the example, by id.")
    element = key_field("With `like`: only this element of it, by id.")
    tag_weight = _share(Weights.tag, "The share of TagSim in NodeSim.")
    value_weight = _share(Weights.value, "The share of ValueSim in NodeSim.")
    ss_weight = _share(Weights.ss, "The share of SS, the roots, in the score.")
    ids_weight = _share(Weights.ids, "The share of IDS, the children, in the score.")
    lcs_weight = _share(Weights.lcs, "The share of LCS, the leaves, in the score.")
    threshold = _share(Weights.threshold, "Two nodes match if their NodeSim is above this.")


class SimilarUpload(SimilarParameters):
    """Give one of: `q`; `tag` and `value`; `xml`; `file`; `like`."""

    file = serializers.FileField(required=False, help_text="An example, as an XML file.")


def read_weights(parameters: dict[str, Any]) -> tuple[Weights, list[str]]:
    """Each group scaled to a sum of 1, with a warning if that changed it."""
    shares: dict[str, float] = {}
    warnings = []
    for names, label in (
        (NODE_WEIGHTS, _("The weights of tag and value")),
        (DOCUMENT_WEIGHTS, _("The weights of SS, IDS and LCS")),
    ):
        total = sum(parameters[f"{name}_weight"] for name in names)
        if total < TOLERANCE:
            raise InputError(_("%s are all 0. They must sum to 1.") % label)
        shares |= {name: parameters[f"{name}_weight"] / total for name in names}
        if abs(total - 1) > TOLERANCE:
            used = ", ".join(f"{shares[name]:.3g}" for name in names)
            message = _("%(weights)s sum to %(total)g, not 1. They were scaled to %(used)s.")
            warnings.append(message % {"weights": label, "total": total, "used": used})
    return Weights(**shares, threshold=parameters["threshold"]), warnings


class MatchedPairSchema(serializers.Serializer):
    example = serializers.CharField(help_text="The path of the example's node.")
    words = serializers.CharField(help_text="Its first words.")
    element = serializers.IntegerField(help_text="The id of the element that it matched.")
    path = serializers.CharField(help_text="That element's path, from the hit.")
    score = serializers.FloatField(help_text="NodeSim of children, LeafSim of leaves.")


class MatchingSchema(serializers.Serializer):
    matched = serializers.IntegerField()
    of = serializers.IntegerField(help_text="The larger of the two trees' counts.")
    pairs = MatchedPairSchema(many=True, help_text="The best ten.")


class SimilarHitSchema(HitSchema):
    ss = serializers.FloatField()
    ids = serializers.FloatField(help_text="0 if either root is a leaf.")
    lcs = serializers.FloatField(help_text="0 if either root is a leaf.")
    children = MatchingSchema(allow_null=True, help_text="Null if either root is a leaf.")
    leaves = MatchingSchema(allow_null=True, help_text="Null if either root is a leaf.")


class SimilarAnswerSchema(ListSchema):
    results = SimilarHitSchema(many=True)
    example = serializers.DictField(help_text="Its root's `tag`, and its count of `elements`.")
    weights = serializers.DictField(child=serializers.FloatField(), help_text="As they were used.")
    warnings = serializers.ListField(child=serializers.CharField())
    exact = serializers.BooleanField(help_text="False if time or an estimate left some out.")
    documents = serializers.DictField(
        child=serializers.IntegerField(),
        help_text="`searched`, and `evaluated`: those whose nodes had to be matched one to one.",
    )
