import json
import re

import pytest

from tests.pipeline.review.records import HOBBIT_1993, TOLKIEN


@pytest.fixture
def queue(bibmill):
    def read():
        messages = map(json.loads, bibmill("export", "--format", "bookbrainz")[1].splitlines())
        return {message["externalIdentifier"]: message for message in messages}

    return read


def test_every_message_passes_the_importers_rules(queue, catalogue):
    messages = queue()
    assert messages.keys() == {bbid for bbid, entity in catalogue.export().items() if entity["type"] != "Subject"}
    assert len({message["entityType"] for message in messages.values()}) == 6
    for message in messages.values():
        data = message["data"]
        assert data["externalSource"] == message["externalSource"]
        assert [alias.get("default", False) for alias in data["alias"]].count(True) == 1
        assert all(alias["name"] and alias["sortName"] and alias["languageId"] > 0 for alias in data["alias"])
        assert all(isinstance(each["typeId"], int) and each["value"] for each in data["identifiers"])
        assert all(re.fullmatch(r"-?\d{4}(-\d\d){0,2}", event["date"]) for event in data.get("releaseEvents", []))
        assert ("ended" in data) == (message["entityType"] in ("Author", "Publisher"))
        assert ("orderingTypeId" in data) == ("entityType" in data) == (message["entityType"] == "Series")


def test_values_become_bookbrainz_ids(queue, catalogue):
    messages = queue()
    edition, author = (messages[catalogue.show(key)["bbid"]]["data"] for key in (HOBBIT_1993, TOLKIEN))
    assert {each["typeId"]: each["value"] for each in edition["identifiers"]} == {9: "9780261102217", 6: "OL10236417M"}
    assert (edition["languages"], edition["formatId"], edition["pages"]) == ([{"id": 120}], 1, 285)
    assert edition["metadata"]["links"] == [
        {"title": "Open Library", "url": "https://openlibrary.org/books/OL10236417M"}
    ]
    assert edition["metadata"]["relationships"][0]["value"] == author["externalIdentifier"]
    assert (author["beginDate"], author["endDate"], author["ended"]) == ("1892-01-03", "1973-09-02", True)
    # Type 24 is the LCCN of an edition, which that of a name is not.
    assert 24 not in [each["typeId"] for each in author["identifiers"]]


def test_a_series_of_works_says_so_and_a_nameless_author_is_left_out(queue, catalogue):
    catalogue.night(OL1W={"title": "First", "series": ["Lark tales"], "authors": [{"key": "/authors/OL2A"}]})
    named = {message["data"]["alias"][0]["name"]: message["data"] for message in queue().values()}
    assert named["Lark tales"]["entityType"] == "Work"
    assert named["Reclams Universal-Bibliothek"]["entityType"] == "Edition"
    assert catalogue.show("openlibrary:OL2A")["bbid"] not in [data["externalIdentifier"] for data in named.values()]
