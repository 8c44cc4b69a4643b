"""The first steps: changed records and rulings become claims."""

from collections.abc import Iterable
from functools import partial
from itertools import islice

import msgspec
from polars import Binary, String, col

from mappings.keys import own_id
from mappings.model import Record
from pipeline.normalize.claims import Claims, Kind
from pipeline.normalize.gate import Turnover
from pipeline.normalize.node import Ruling, decode_node, pack
from pipeline.produce.parsed import REQUESTS, read_parsed, request
from pipeline.steps import ROWS_PER_TASK, Bucket, Steps
from pipeline.workspace.table import Table, tuples
from pipeline.workspace.tables import HEADS, NODES

_RULINGS = Table("rulings", {"id": String, "key": String, "body": Binary}, identity=("id",), scratch=True)

_decode_record = msgspec.json.Decoder(Record).decode


def take_records(steps: Steps, since: int) -> Turnover:
    """Claim what the records that changed after a generation say, and take back what they said before."""
    changed = steps.job.workspace.rows(HEADS, since)
    turnovers = steps.run("Finding changes", partial(_take_back, since), rows=changed)
    turnovers += steps.run("Taking records", _take, REQUESTS)
    return sum(turnovers, Turnover())


def take_rulings(steps: Steps, rulings: Iterable[tuple[str, Ruling | None]]) -> None:
    """Put rulings in force under their keys, in order. None withdraws one."""
    remaining = iter(rulings)
    while batch := dict(islice(remaining, ROWS_PER_TASK // 4)):
        bucket = steps.bucket()
        bucket.write(_RULINGS, [(own_id(key), key, pack(ruling)) for key, ruling in batch.items()])
        steps.add(bucket.written)
    steps.run("Taking decisions", _take_rulings, _RULINGS)


def take_everything(steps: Steps) -> None:
    """Have every node matched again."""
    steps.run("Taking every node", _take_everything, rows=steps.rows(NODES))


def _take_back(since: int, bucket: Bucket) -> Turnover:
    heads = bucket.read(HEADS, since=since)
    claims, turnover, were_live = Claims(), Turnover(), []
    stored = heads.select("id", "gone", "absent").join(bucket.find(NODES, heads["id"]), on="id")
    for id_, gone, absent, body, _ in stored.iter_rows():
        if not (old := decode_node(body).record):
            continue
        claims.add_record(old, -1)
        if old.description:
            were_live.append(id_)
            turnover.count_old(old, replaced=not (gone or absent))
        if absent:
            deletion = Record(key=old.key, type=old.type)
            claims.add(old.type, old.key, Kind.RECORD, msgspec.json.encode(deletion))
            turnover.count_new(deletion, replaces=old.description is not None)
    claims.write(bucket)
    request(bucket, heads.filter(~col("absent")).with_columns(replaces=col("id").is_in(were_live)))
    return turnover


def _take(bucket: Bucket) -> Turnover:
    claims, turnover = Claims(), Turnover()
    for heads in bucket.read(REQUESTS, ["file", "row", "replaces"]).partition_by("file"):
        rows = read_parsed(bucket.store, heads, ["record"]).select(col("record").cast(Binary), "replaces")
        for body, replaces in tuples(rows):
            record = _decode_record(body)
            claims.add(record.type, record.key, Kind.RECORD, body)
            claims.add_record(record, 1)
            turnover.count_new(record, replaces=replaces)
    claims.write(bucket)
    return turnover


def _take_rulings(bucket: Bucket) -> None:
    rulings, claims = bucket.read(_RULINGS), Claims()
    stored = bucket.find(NODES, rulings["id"]).select("id", node="body")
    for _, key, body, node in rulings.join(stored, on="id", how="left").iter_rows():
        old = decode_node(node).ruling if node else None
        new = msgspec.msgpack.decode(body, type=Ruling | None)
        for ruling, count in (old, -1), (new, 1):
            if ruling:
                claims.add_ruling(key, ruling, count)
        if ruling := new or old:
            claims.add(ruling.type, key, Kind.RULING, body)
    claims.write(bucket)


def _take_everything(bucket: Bucket) -> None:
    claims = Claims()
    for body in bucket.read(NODES)["body"]:
        member = decode_node(body).member()
        if member.description:
            claims.add(member.description.type, member.key, Kind.REMATCH, b"")
    claims.write(bucket)
