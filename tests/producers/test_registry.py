import pytest

from mappings.rules import load_rules
from producers import registry
from producers.errors import DumpError
from producers.parse import parse, reparse
from tests.producers.dumps import blocks_of

PLUGIN = """
from functools import partial

from mappings.model import Description, Record
from producers.format import Format
from producers.lines import cut_lines, split_lines

def read(raw, repairs):
    _, number, name = raw.decode().split("|")
    return Record(key=f"names:{number}", type="Author", description=Description(type="Author", name=name))

NAMES = Format(
    name="names",
    recognizes=lambda head: head.startswith(b"NAME|"),
    cut=partial(cut_lines, read=read),
    split=split_lines,
    read=read,
)
"""


@pytest.fixture
def install(tmp_path, monkeypatch):
    def install(target):
        (tmp_path / "name_lists.py").write_text(PLUGIN)
        (info := tmp_path / "name_lists-1.dist-info").mkdir()
        (info / "METADATA").write_text("Name: name-lists\nVersion: 1\n")
        (info / "entry_points.txt").write_text(f"[bibmill.producers]\nnames = {target}\n")
        monkeypatch.syspath_prepend(tmp_path)
        registry._plugged_in.cache_clear()

    yield install
    registry._plugged_in.cache_clear()


def test_an_installed_producer_reads_its_format(install):
    install("name_lists:NAMES")
    (block,) = blocks_of(b"NAME|1|Sappho\nNAME|2\n")
    result = parse(block, load_rules())
    (row,) = result.rows
    assert (row.record.key, row.record.description.name) == ("names:1", "Sappho")
    assert [reject.position for reject in result.rejects] == [2]
    assert reparse(row.format, row.raw, load_rules(), "") == row.record


@pytest.mark.parametrize("target", ["name_lists:MISSING", "name_lists:read"])
def test_a_faulty_producer_is_named(install, target):
    install(target)
    with pytest.raises(DumpError, match=target):
        blocks_of(b"NAME|1|Sappho\n")


def test_a_format_whose_producer_is_gone_is_named():
    with pytest.raises(DumpError, match="No producer reads the format 'names'"):
        reparse("names", b"", load_rules(), "")
