"""The arguments of OAI-PMH 2.0, and its errors."""

import re
from datetime import UTC, datetime
from typing import NamedTuple

from django.http import QueryDict

FORMATS = ("oai_dc", "source")
_LIST = ({"metadataPrefix"}, {"from", "until", "set"})
# The required and the optional arguments.
VERBS: dict[str, tuple[set[str], set[str]]] = {
    "Identify": (set(), set()),
    "ListMetadataFormats": (set(), {"identifier"}),
    "ListSets": (set(), set()),
    "GetRecord": ({"identifier", "metadataPrefix"}, set()),
    "ListIdentifiers": _LIST,
    "ListRecords": _LIST,
}
_DATE = re.compile(r"\d{4}-\d\d-\d\d(T\d\d:\d\d:\d\dZ)?", re.ASCII)
_TOKEN = re.compile(r"(\w+),([^,]*),([^,]*),([^,]*),(\d{1,18}),(\d{1,18})", re.ASCII)


class OaiError(Exception):
    def __init__(self, code: str, message: str) -> None:
        self.code, self.message = code, message


def read_arguments(given: QueryDict) -> dict[str, str]:
    if len(given.getlist("verb")) != 1 or given["verb"] not in VERBS:
        raise OaiError("badVerb", f"Give one verb: {', '.join(VERBS)}.")
    arguments = {name: values[0] for name, values in given.lists() if len(values) == 1}
    if len(arguments) < len(given) or not all(map(str.isprintable, arguments.values())):
        raise OaiError("badArgument", "An argument is repeated, or has a control character.")
    verb, names = arguments["verb"], arguments.keys() - {"verb"}
    required, optional = VERBS[verb]
    is_resumed = names == {"resumptionToken"} and verb in (
        "ListSets",
        "ListIdentifiers",
        "ListRecords",
    )
    if not is_resumed and not required <= names <= required | optional:
        takes = [*sorted(required), *(f"[{name}]" for name in sorted(optional))]
        raise OaiError("badArgument", f"{verb} takes: {', '.join(takes) or 'no argument'}.")
    return arguments


def check_format(prefix: str) -> str:
    if prefix not in FORMATS:
        raise OaiError("cannotDisseminateFormat", f"The formats are: {', '.join(FORMATS)}.")
    return prefix


class Selection(NamedTuple):
    """A list, and how far it has been read. A token is all of this, so none can expire."""

    prefix: str
    set_spec: str
    earliest: str
    latest: str
    after: int = 0  # A document's key, which keeps its place whatever comes or goes.
    cursor: int = 0

    @classmethod
    def of(cls, arguments: dict[str, str]) -> "Selection":
        if "resumptionToken" not in arguments:
            chosen = (arguments.get(name, "") for name in ("set", "from", "until"))
            selection = cls(arguments["metadataPrefix"], *chosen)  # type: ignore[arg-type]
            selection.period()
            check_format(selection.prefix)
            return selection
        if parts := _TOKEN.fullmatch(arguments["resumptionToken"]):
            selection = cls(parts[1], parts[2], parts[3], parts[4], int(parts[5]), int(parts[6]))
            try:
                selection.period()
                check_format(selection.prefix)
                return selection
            except OaiError:
                pass
        raise OaiError("badResumptionToken", "This repository did not give that token.")

    @property
    def token(self) -> str:
        return ",".join(map(str, self))

    def period(self) -> tuple[datetime, datetime]:
        start = _moment(self.earliest or "0001-01-01")
        end = _moment(self.latest or "9999-12-30")
        if "T" not in self.latest:
            end = end.replace(hour=23, minute=59, second=59)
        is_mixed = self.earliest and self.latest and len(self.earliest) != len(self.latest)
        if is_mixed or start > end:
            raise OaiError("badArgument", "from and until need one form, and that order.")
        return start, end


def _moment(text: str) -> datetime:
    try:
        if _DATE.fullmatch(text):
            return datetime.fromisoformat(text).replace(tzinfo=UTC)
    except ValueError:
        pass
    raise OaiError("badArgument", "A date is like 2024-05-31 or 2024-05-31T12:00:00Z.")
