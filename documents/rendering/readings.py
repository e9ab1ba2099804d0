"""Which of an edition's texts to show, and how an address says so."""

from typing import NamedTuple, Self
from urllib.parse import urlencode

from rest_framework import serializers

from core.http.parameters import Parameters

_USUAL_FORM = "regularised"


class ReadingParameters(Parameters):
    reading = serializers.ChoiceField(
        [_USUAL_FORM, "original"],
        default=_USUAL_FORM,
        help_text="Of an edition: regularised, or original.",
    )
    witness = serializers.RegexField(
        r"^[\w.:-]{0,100}\Z", default="", help_text="The siglum of the witness whose text is meant."
    )


class Reading(NamedTuple):
    form: str = _USUAL_FORM
    witness: str = ""

    @classmethod
    def asked_in(cls, query: object) -> Self:
        parameters = ReadingParameters.read(query)
        return cls(parameters["reading"], parameters["witness"])

    @property
    def query(self) -> dict[str, str]:
        """Empty for the usual text."""
        given = {"reading": "" if self.form == _USUAL_FORM else self.form, "witness": self.witness}
        return {name: value for name, value in given.items() if value}

    def added_to(self, address: str) -> str:
        """The address must have no fragment."""
        sign = "&" if "?" in address else "?"
        return address + sign + urlencode(self.query) if self.query else address
