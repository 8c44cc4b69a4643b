from collections import defaultdict

from bench import pairs
from mappings.rules import load_rules
from pipeline import api
from producers.blocks import read_blocks
from producers.inputs import expand
from producers.parse import parse


def keys_by_lccn(path):
    rules, found = load_rules(), defaultdict(set)
    for block in read_blocks(*expand([str(path)])):
        for record in (row.record for row in parse(block, rules).rows if row.record.description):
            for number in record.description.identifiers.get("lccn", ()):
                found[number].add(record.key)
    return found


def test_the_books_that_two_catalogues_share_are_joined(corpus, mill):
    dumps = [corpus / "catalogues" / name for name in ("lc-export-marc8.mrc.gz", "temple-alma.tgz")]
    ours, theirs = map(keys_by_lccn, dumps)
    shared = [ours[number] | theirs[number] for number in ours.keys() & theirs.keys()]
    api.run(mill.settings, dumps)
    entities = {key: entity for entity in api.entities(mill.settings) for key in entity.sources}
    apart = [{entities[key].name for key in keys} for keys in shared if len({entities[key].bbid for key in keys}) > 1]
    assert len(shared) > 150
    # One is the first American edition, of 492 pages. The other is a book club's, of 605, and only quotes its LCCN.
    assert apart == [{"The image men"}]


def test_the_labelled_pairs_are_joined_precisely_and_mostly(corpus):
    entities = pairs.entity_of_each_record(corpus / "pairs/goldfinch.jsonl.gz", workers=0)
    score = pairs.score(pairs.read_pairs(corpus / "pairs/goldfinch-labels.csv"), entities)
    assert score.precision >= 0.9985
    assert score.recall >= 0.93
