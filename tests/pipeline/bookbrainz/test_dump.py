import bz2
import json
import re
from collections import Counter

import pytest

from bench.bookbrainz import generated
from bench.synthetic.bookbrainz import COLUMNS, Site
from mappings.keys import BBID
from pipeline import api
from pipeline.lookup.entities import NotFoundError
from producers.blocks import read_blocks
from producers.errors import DumpError
from producers.inputs import expand
from tests.pipeline.bookbrainz.postgres import database_of
from tests.pipeline.bookbrainz.sites import Orchard, dumped, load, targets
from tests.pipeline.mill import Mill, isbn

AWKWARD = "Tab\there, a line\n\\.\nand C:\\Notes\\N ©\r"


@pytest.fixture(scope="module")
def site():
    site = Orchard()
    ids = {"VIAF": "50566653", "Wikidata ID": "Q7245", "ISFDB Author ID": "007"}
    site.edit(site.author, name="A Slip", aliases=["An Old Alias"])
    site.edit(site.author, name="Ada Quill", aliases=["Ада Квилл"], ids=ids, gender="Female", begin_area="Hull")
    site.edit(site.edition, pages=310, height=198, format="Hardcover", disambiguation="blue boards", annotation=AWKWARD)
    site.band = site.add("Author", "Smith, Elder", type="Group", begin=(-44, 3))
    site.relate(site.band, "Illustrator", site.edition)
    site.gone, site.first, site.second = (site.add("Author", name) for name in ("Gone", "First", "Second"))
    site.relate(site.first, "Pen Name", site.band)
    site.relate(site.gone, "Writer", site.work)
    site.delete(site.gone)
    site.delete(site.first, merged_into=site.second)
    site.delete(site.second, merged_into=site.author)
    return site


@pytest.fixture(scope="module")
def real(site):
    """What pg_dump writes, by its options."""
    with database_of(site) as pg_dump:
        options = "--section=pre-data", "--data-only", "--section=post-data", "--inserts", "--format=custom"
        return {option: pg_dump(option) for option in options} | {"": pg_dump()}


@pytest.fixture(scope="module")
def loaded(real, tmp_path_factory):
    mill = Mill(tmp_path_factory.mktemp("loaded"))
    load(mill, bz2.compress(real[""]))
    return mill


@pytest.fixture
def read(tmp_path):
    def documents(dump, size=1 << 20):
        (tmp_path / "latest.sql").write_bytes(dump)
        (input_,) = expand([str(tmp_path / "latest.sql")])
        return [json.loads(line) for block in read_blocks(input_, size) for line in block.data.splitlines()]

    return documents


def test_all_six_types_come_accepted_under_their_bbids_and_nothing_else_does(site, loaded):
    bbids = site.author, site.band, site.publisher, site.series, site.work, site.group, site.edition
    assert {each["bbid"]: (each["status"], each["sources"]) for each in loaded.export()} == {
        bbid: ("accepted", [f"bookbrainz:{bbid}"]) for bbid in bbids
    }


def test_an_author_has_the_values_of_the_master_revision_alone(site, loaded):
    author = loaded.show(site.author).facts
    assert (author.name, author.sort_name, author.aliases) == ("Ada Quill", "Quill, Ada", ("Ада Квилл",))
    assert (author.begin_date, author.end_date, author.heading) == ("1901-02-03", "1980", "Quill, Ada, 1901-1980")
    assert (author.kind, author.gender, author.places) == ("person", "female", ("Hull",))
    assert author.identifiers == {"viaf": ("50566653",), "wikidata": ("Q7245",), "isfdb_author": ("007",)}
    band = loaded.show(site.band).facts
    assert (band.name, band.kind, band.begin_date) == ("Smith, Elder", "body", "-0044-03")
    assert loaded.show(site.publisher).facts.begin_date == "1899"


def test_an_edition_has_its_facts_credits_publisher_group_and_work(site, loaded):
    edition = loaded.show(f"isbn:{isbn(1)}")
    facts = edition.facts
    assert (facts.release_date, facts.year, facts.pages, facts.height_mm) == ("1950-05", 1950, 310, 198)
    assert (facts.languages, facts.format, facts.binding) == (("eng",), "print", "hardcover")
    assert (facts.responsibility, edition.disambiguation) == ("A. Quill", "blue boards")
    assert {link.type: link.target for link in edition.relationships} == {
        "author": site.author,
        "illustrator": site.band,
        "publisher": site.publisher,
        "edition_group": site.group,
        "work": site.work,
    }
    assert targets(loaded.show(site.group), "work") == [site.work]


def test_a_relationship_comes_once_with_its_number_and_never_leads_to_what_is_gone(site, loaded):
    links = [(link.type, link.target, link.number) for link in loaded.show(site.work).relationships]
    assert links == [("author", site.author, ""), ("series", site.series, "4")]
    assert targets(loaded.show(site.band), "pseudonym") == [site.author]
    with pytest.raises(NotFoundError):
        loaded.show(site.gone)


def test_a_chain_of_merges_leads_to_its_end(site, loaded):
    assert loaded.show(site.first).bbid == loaded.show(f"bookbrainz:{site.second}").bbid == site.author
    assert set(loaded.show(site.author).former_bbids) == {site.first, site.second}


def test_escapes_are_undone_and_nothing_of_the_editors_is_kept(real, read):
    documents = read(real[""])
    assert [each["annotation"] for each in documents if "annotation" in each] == [AWKWARD]
    assert b"Secret Sam" in real[""]
    assert not re.search("Secret Sam|example.org|An Old Alias", json.dumps(documents))


def test_the_order_of_tables_and_columns_the_line_ends_and_the_runs_of_pg_dump_change_nothing(site, real, read):
    in_three_runs = real["--section=pre-data"] + real["--data-only"] + real["--section=post-data"]
    backwards = b"".join(site.dump(reversed(COLUMNS)))
    for dump in in_three_runs, real["--data-only"], real[""].replace(b"\n", b"\r\n"), backwards, backwards[:-4]:
        assert read(dump, size=300) == read(real[""])


def test_a_dump_that_is_cut_off_anywhere_is_refused(real, read):
    whole = real[""]
    for end in range(200, whole.index(b"dump complete"), 997):
        with pytest.raises(DumpError, match=r"latest\.sql: the dump is cut off"):
            read(whole[:end])
    with pytest.raises(DumpError, match=r"cut off in the table bookbrainz\.alias\."):
        read(whole[: whole.index(b"Ada Quill")])
    with pytest.raises(DumpError, match="ends early"):
        read(bz2.compress(whole)[:-50])


@pytest.mark.parametrize("table", ["alias", "entity_redirect", "series_header", "language"])
def test_a_dump_without_a_needed_table_is_refused_by_its_name(site, read, table):
    with pytest.raises(DumpError, match=rf"lacks the table \w+brainz\.{table}\."):
        read(b"".join(site.dump(each for each in COLUMNS if each != table)))


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        (b'"sort_name"', b'"filed"', r"bookbrainz\.alias lacks the column sort_name"),
        (b"\tAda Quill\t", b"\t", r"row of the table bookbrainz\.alias is damaged: it does not have the 5 columns"),
        (b"\t1901\t", b"\tMCMI\t", r"row of the table bookbrainz\.author_data is damaged"),
        (b"Hull", b"H\xfcll", r"row of the table musicbrainz\.area is damaged"),
        (b"\n1\t2\t\\N", b"\n99\t2\t\\N", r"bookbrainz\.publisher_data lacks the row 1, which"),
        (b"--\n\n", b"--\nSET client_encoding = 'LATIN1';\n", "encoded in LATIN1"),
    ],
)
def test_damage_is_refused_with_its_table(site, read, old, new, fault):
    with pytest.raises(DumpError, match=fault):
        read(dumped(site).replace(old, new))


def test_other_forms_of_pg_dump_are_refused_with_advice(real, read):
    with pytest.raises(DumpError, match="without --inserts"):
        read(real["--inserts"])
    with pytest.raises(DumpError, match="pg_restore"):
        read(real["--format=custom"])


def test_a_later_dump_changes_what_differs_and_an_older_one_nothing(mill):
    site = Orchard()
    old = dumped(site)
    load(mill, old)
    site.edit(site.edition, pages=99)
    site.edit(site.author, gender="Female")
    summary = load(mill, site)
    assert (summary.records.changed, summary.records.unchanged, summary.entities.updated) == (2, 4, 2)

    site.edit(site.publisher, name="Quarto House")
    site.delete(site.series)
    site.add("Author", "Newcomer")
    load(mill, site)
    assert [each.name for each in mill.linked(site.edition, "publisher")] == ["Quarto House"]
    current = mill.export()
    summary = api.run(mill.with_sources(snapshot=True), mill.write(old))
    assert (summary.records.changed, mill.export()) == (0, current)


def test_an_entity_that_a_dump_lacks_goes_only_if_that_is_a_snapshot(mill):
    site = Site()
    lost, kept = site.add("Author", "Ada Quill"), site.add("Author", "Ben Reed")
    load(mill, site)
    site.edit(kept, gender="Male")
    pruned = re.sub(rf"(?m)^.*{lost}.*\n".encode(), b"", dumped(site))
    load(mill, pruned)
    assert mill.names("Author") == ["Ada Quill", "Ben Reed"]
    api.run(mill.with_sources(snapshot=True), mill.write(pruned))
    assert mill.names("Author") == ["Ben Reed"]


def test_the_benchmarks_entities_have_five_revisions_each():
    tables = [table for table in COLUMNS if table.endswith("_revision")]
    revisions = Counter(BBID.findall(b"".join(generated(24).dump(tables)).decode()))
    assert list(revisions.values()) == [5] * 24


def test_bbids_that_were_made_by_counting_stay_apart_and_no_source_renames_them(tmp_path):
    site, mill = Site(), Mill(tmp_path, source="local")
    bbids = [site.add("Author", name, f"00000000-0000-4000-8000-{n:012}") for n, name in enumerate(("Ab", "Cd", "Ef"))]
    load(mill, site)
    assert [mill.show(bbid).name for bbid in bbids] == ["Ab", "Cd", "Ef"]
