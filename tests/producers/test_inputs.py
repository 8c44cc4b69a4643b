import gzip
import io
import os
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import fsspec
import pytest

from producers.errors import DumpError, UnreachableError
from producers.inputs import Input, expand
from tests.producers.dumps import BOOKS, fields_of, iso, read


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "dumps/deep").mkdir(parents=True)
    for name in ("b.mrc", "a[1].mrc", "deep/c.mrc", ".partial"):
        (tmp_path / "dumps" / name).write_bytes(gzip.compress(iso(*BOOKS)))
    return tmp_path / "dumps"


class Handler(SimpleHTTPRequestHandler):
    def copyfile(self, source, output):
        output.write(source.read(50 if self.path.endswith("?short") else -1))

    def log_message(self, *arguments):
        pass


@pytest.fixture
def web(folder):
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=folder)) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def test_folders_and_globs_give_each_file_once_in_order(folder):
    (folder / "deep/loop").symlink_to(folder)
    inputs = expand(["dumps/b.mrc", "dumps", "./dumps/*.mrc"])
    assert [(input_.path, input_.named) for input_ in inputs] == [
        ("dumps/a[1].mrc", False),
        ("dumps/b.mrc", True),
        ("dumps/deep/c.mrc", False),
    ]


def test_a_file_with_glob_characters_in_its_name_is_that_file(folder):
    assert [(input_.path, input_.named) for input_ in expand(["dumps/a[1].mrc"])] == [("dumps/a[1].mrc", True)]


def test_the_stamp_changes_with_the_file(folder):
    before = expand(["dumps/b.mrc"])
    assert expand(["dumps/b.mrc"]) == before
    os.utime(folder / "b.mrc", ns=(1, 1))
    assert expand(["dumps/b.mrc"])[0].stamp != before[0].stamp


@pytest.mark.parametrize(
    ("argument", "message"),
    [
        ("gone.mrc", "gone.mrc: there is no such file"),
        ("dumps/*.xml", r"dumps/\*.xml: no file is there"),
        ("memory://gone", "memory://gone: no file is there"),
        ("nonsense://a", "nonsense://a: it cannot be read"),
    ],
)
def test_an_argument_that_names_no_file_is_an_error(folder, argument, message):
    with pytest.raises(DumpError, match=message):
        expand([argument])


def test_standard_input_is_read_like_a_file(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(iso(*BOOKS)))))
    assert expand(["-"]) == [Input("-", None, "", True)]
    assert read("-").fields == fields_of(BOOKS)


@pytest.mark.parametrize("url", ["memory://inputs/a.mrc", "memory://inputs", "memory://inputs/", "memory://inp*/*.mrc"])
def test_files_folders_and_globs_can_be_urls(url):
    fsspec.filesystem("memory").pipe("/inputs/a.mrc", iso(*BOOKS))
    assert read(url).fields == fields_of(BOOKS)


def test_a_web_address_is_streamed_and_stamped(web, folder):
    (input_,) = expand([f"{web}/b.mrc?v=[1]"])
    assert input_.size == (folder / "b.mrc").stat().st_size
    assert input_.stamp
    assert read(input_.path).fields == fields_of(BOOKS)


def test_a_web_error_gives_its_status_and_keeps_the_query_out_of_the_message(web):
    with pytest.raises(DumpError, match=r"/gone\.mrc: the server answers with status 404"):
        expand([f"{web}/gone.mrc?token=secret"])


def test_a_transfer_that_breaks_off_is_worth_trying_again(web):
    with pytest.raises(UnreachableError, match=r"b\.mrc: the transfer failed"):
        read(f"{web}/b.mrc?short")
