from collections import defaultdict

import pytest
from click.testing import CliRunner

from bench.matching.catalogue import Catalogue, catalogue_of_files
from bench.matching.generated import exactly_right, main, outcome
from bench.matching.scores import pairwise
from bench.synthetic.overlap.sources import write_sources
from mappings.model import ENTITY_TYPES, Description
from pipeline.entity import Entity, Relationship

RECORDS = 600


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("sources")


@pytest.fixture(scope="module")
def answers(folder):
    return write_sources(folder, RECORDS, seed=1)


def catalogue_by(answers, bbid_of):
    """The output of a pipeline that gives each mention the id that it is told to. A record is its first answer."""
    types, names, sources, links = {}, defaultdict(set), defaultdict(list), defaultdict(list)
    for key, found in answers.items():
        for place, answer in enumerate(found):
            types[bbid := bbid_of(key, answer)] = answer.type
            names[bbid].add(answer.name)
            if place:
                links[bbid_of(key, found[0])].append(Relationship(answer.type.lower(), bbid, "", answer.type))
            else:
                sources[bbid].append(key)
    return Catalogue(
        Entity(
            bbid=bbid,
            facts=Description(type=type_, aliases=tuple(names[bbid])),
            sources=tuple(sources[bbid]),
            relationships=tuple(links[bbid]),
        )
        for bbid, type_ in types.items()
    )


@pytest.mark.parametrize("type_", ENTITY_TYPES)
def test_the_right_answers_score_one(answers, type_):
    labels, groups = outcome(answers, catalogue_by(answers, lambda key, answer: answer.label), type_)
    score, (right, things) = pairwise(labels, groups), exactly_right(labels, groups)
    assert (score.precision, score.recall) == (1, 1)
    assert right == things > 0


@pytest.mark.parametrize("type_", ENTITY_TYPES)
def test_joining_nothing_has_no_recall(answers, type_):
    labels, groups = outcome(answers, catalogue_by(answers, lambda key, answer: f"{key} {answer.label}"), type_)
    assert pairwise(labels, groups).recall == 0
    assert exactly_right(labels, groups)[0] == 0


@pytest.mark.parametrize("type_", ENTITY_TYPES)
def test_joining_all_of_a_type_has_hardly_any_precision(answers, type_):
    catalogue = catalogue_by(answers, lambda key, answer: type_ if answer.type == type_ else answer.label)
    labels, groups = outcome(answers, catalogue, type_)
    score = pairwise(labels, groups)
    assert score.recall == 1
    assert score.precision < 0.3
    assert exactly_right(labels, groups)[0] == 0


def test_a_seed_gives_the_same_dumps_and_another_seed_others(tmp_path_factory):
    def dumps(seed):
        write_sources(folder := tmp_path_factory.mktemp("seeded"), 100, seed)
        return {path.name: path.read_bytes() for path in folder.iterdir()}

    assert dumps(1) == dumps(1) != dumps(2)


def test_the_pipeline_takes_every_record_as_the_thing_that_it_is_meant_to_be(folder, answers):
    catalogue = catalogue_of_files([folder], workers=0)
    assert len(answers) == RECORDS
    assert set(catalogue.of_record) == set(answers)
    assert all(catalogue.of_record[key].type == found[0].type for key, found in answers.items() if found)


def test_the_report_has_each_type_and_says_that_the_data_is_generated():
    report = CliRunner().invoke(main, ["--records", "60", "--workers", "0"], catch_exceptions=False).stdout
    assert report.startswith("Generated data")
    assert all(f"| {type_} |" in report for type_ in ENTITY_TYPES)
