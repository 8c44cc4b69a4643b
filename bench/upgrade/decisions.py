"""Decisions that the earlier commit records, and whether they are still in force."""

import json
from collections.abc import Iterator
from typing import NamedTuple

from bench.upgrade.catalogue import Catalogue, Exported
from pipeline.lookup.entities import NotFoundError, find_entities

_EACH = 5
_EDITED = "As an editor wrote it"
_PLACEHOLDERS = ("Unknown", "Host bibliographic record")


class Decided(NamedTuple):
    accepted: list[Exported]
    edited: list[str]
    merged: list[tuple[str, str]]
    split: list[tuple[str, str]]
    discarded: list[str]


def decide(catalogue: Catalogue) -> Decided:
    """Ids are hashes, so the first entities of each kind are a fair sample."""
    entities = list(catalogue.export().values())
    by_type = {type_: [each for each in entities if each.type == type_] for type_ in ("Edition", "Author", "Work")}
    lone = [each.bbid for each in by_type["Edition"] if len(each.sources) == 1]
    authors = [each.bbid for each in by_type["Author"]]
    placeholders = ([each for each in own if each.name.startswith(_PLACEHOLDERS)][:1] for own in by_type.values())
    decided = Decided(
        accepted=[each for own in (*by_type.values(), *placeholders) for each in own[-_EACH:]],
        edited=[*lone[:_EACH], *authors[:_EACH]],
        merged=list(zip(authors[_EACH : 2 * _EACH], authors[2 * _EACH : 3 * _EACH], strict=True)),
        split=[(each.sources[0], each.sources[1]) for each in by_type["Edition"] if len(each.sources) == 2][:_EACH],
        discarded=lone[_EACH : 2 * _EACH],
    )
    commands = [
        ("accept", *{each.bbid for each in decided.accepted}),
        *(("edit", bbid, "--set", f"name={_EDITED}") for bbid in decided.edited),
        *(("merge", *pair) for pair in decided.merged),
        *(("split", *pair) for pair in decided.split),
    ]
    for command in commands:
        catalogue.ask("review", *command, "--by", "first")
    for voter in "first", "second":
        catalogue.ask("review", "discard", *decided.discarded, "--by", voter)
    catalogue.ask("review", "publish")
    return decided


def logged(catalogue: Catalogue) -> set[str]:
    """Each decision of the log, with who made it and when."""
    lines = map(json.loads, catalogue.ask("review", "export").split("\n")[1:-1])
    return {" ".join(decision[name] for name in ("id", "at", "by", "action", "bbid")) for decision in lines}


def broken_decisions(catalogue: Catalogue, decided: Decided, entities: dict[str, Exported]) -> Iterator[str]:
    workspace = catalogue.opened()

    def now(reference: str) -> Exported | None:
        try:
            return entities[find_entities(workspace, reference)[0].bbid]
        except NotFoundError:
            return None

    for then in decided.accepted:
        if not (entity := now(then.bbid)) or (entity.status, entity.name) != ("accepted", then.name):
            yield f"accepted {then.bbid} ({then.name})"
    found = {hit["bbid"] for hit in catalogue.json("search", _EDITED, "--limit", 100)["results"]}
    for bbid in decided.edited:
        if not (entity := now(bbid)) or entity.name != _EDITED or bbid not in found:
            yield f"edited {bbid}"
    yield from (f"merged {a} {b}" for a, b in decided.merged if not now(a) or now(a) != now(b))
    yield from (f"split {a} {b}" for a, b in decided.split if not (now(a) and now(b)) or now(a) == now(b))
    yield from (f"discarded {bbid}" for bbid in decided.discarded if now(bbid))
