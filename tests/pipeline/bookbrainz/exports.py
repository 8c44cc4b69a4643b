"""Reads the exports for BookBrainz, and holds each message to the rules of its importer's validators."""

import json
import re
from calendar import isleap

import bibmill

_DAYS = 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31


def exported(mill, format_, **options):
    bibmill.export(mill.settings, path := mill.folder / f"{format_}.jsonl", format=format_, **options)
    return list(map(json.loads, path.read_bytes().splitlines()))


def messages(mill, **options):
    """The `data` of each by its bbid, in their order."""
    found = exported(mill, "bookbrainz", **options)
    for message in found:
        validate(message)
    return {message["externalIdentifier"]: message["data"] for message in found}


def links(mill, **options):
    found = exported(mill, "bookbrainz-relationships", **options)
    assert len({(each["type"], each["source"], each["target"]) for each in found}) == len(found)
    return found


def validate(message):
    data, type_ = message["data"], message["entityType"]
    assert data["externalSource"] == message["externalSource"]
    assert "\\u0000" not in json.dumps(data)  # PostgreSQL has no such character.
    assert [alias.get("default", False) for alias in data["alias"]].count(True) == 1
    for alias in data["alias"]:
        assert (bool(alias["name"]), bool(alias["sortName"]), type(alias["primary"])) == (True, True, bool)
    assert all(each["value"] for each in data["identifiers"])
    numbers = [data[name] for name in data.keys() & {"pages", "width", "height", "typeId", "genderId", "formatId"}]
    for name, member in ("alias", "languageId"), ("identifiers", "typeId"), ("languages", "id"):
        numbers += [each[member] for each in data.get(name, ())]
    assert all(type(number) is int and 0 < number < 2**15 for number in numbers)
    for event in data.get("releaseEvents", ()):
        _date(event["date"])
    span = [_date(data[name]) for name in ("beginDate", "endDate") if name in data]
    assert len(span) < 2 or span[0] < span[1]
    assert data.get("ended") or "endDate" not in data
    assert ("ended" in data) == (type_ in ("Author", "Publisher"))
    assert ("orderingTypeId" in data) == ("entityType" in data) == (type_ == "Series")


def _date(text):
    year, month, day = map(int, re.fullmatch(r"(-?\d{1,4})(?:-(0[1-9]|1[012])(?:-(\d\d))?)?", text).groups("0"))
    assert day <= _DAYS[month - 1] + (month == 2 and isleap(year))
    return year, month, day
