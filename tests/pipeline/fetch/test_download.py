import gzip
import random
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from pipeline.errors import BibmillError, TryLaterError
from tests.pipeline.fetch.servers import FileSite, Reply, cut

OLD, NEW = random.Random(1).randbytes(5000), random.Random(2).randbytes(5000)
MARCH, APRIL = "Fri, 01 Mar 2024 10:00:00 GMT", "Mon, 01 Apr 2024 10:00:00 GMT"
VALIDATORS = pytest.mark.parametrize(
    ("before", "after"), [({"ETag": '"a"'}, {"ETag": '"b"'}), ({"Last-Modified": MARCH}, {"Last-Modified": APRIL})]
)


@pytest.fixture
def site(serve):
    return serve(FileSite(OLD, {"ETag": '"a"'}))


@pytest.fixture
def get(site, take):
    return lambda mark="", **options: take(mark, path=f"{site.url}/dumps/books.mrc.gz", **options)


@pytest.fixture
def publish(get, folder):
    def run():
        mark = get().mark
        shutil.rmtree(folder)
        return mark

    return run


@pytest.fixture
def break_off(site, get):
    def run():
        site.script = [cut(2000), Reply(503)]
        with pytest.raises(TryLaterError):
            get(retries=0)

    return run


def content(fetched):
    (path,) = fetched.paths
    return Path(path).read_bytes()


def test_a_download_keeps_its_name_and_its_bytes(get, folder):
    fetched = get()
    assert fetched.paths == (str(folder / "books.mrc.gz"),)
    assert content(fetched) == OLD


@pytest.mark.parametrize("name", ["", "..%2F..%2Fescape", "%2E%2E%2F", ".checkpoint.json", "a%00%5B1%5D", "海" * 300])
def test_any_url_gives_a_plain_file_in_the_folder(site, take, folder, name):
    fetched = take(path=f"{site.url}/{name}")
    assert Path(fetched.paths[0]).resolve().parent == folder.resolve()
    assert content(fetched) == OLD


@VALIDATORS
def test_a_file_is_sent_again_only_when_it_has_changed(site, get, publish, before, after):
    site.headers = before
    mark = publish()
    again = get(mark)
    assert (again.paths, again.mark, site.replies[-1].status) == ((), mark, 304)
    site.content, site.headers = NEW, after
    assert content(get(mark)) == NEW


def test_an_unchanged_file_is_known_by_its_etag_when_the_server_ignores_conditions(site, get, publish):
    site.ignored = ["If-None-Match"]
    assert get(publish()).paths == ()


def test_without_validators_the_content_decides(site, get, publish):
    site.headers = {}
    mark = publish()
    assert get(mark).paths == ()
    site.content = NEW
    assert content(get(mark)) == NEW


def test_a_file_replaced_by_an_older_one_is_fetched(site, get, publish):
    site.headers = {"Last-Modified": APRIL}
    mark = publish()
    site.content, site.headers = NEW, {"Last-Modified": MARCH}
    site.script = [Reply(304, headers=site.headers)]
    assert content(get(mark)) == NEW


def test_a_redirect_to_another_file_counts_as_a_change_even_under_the_same_etag(site, get, publish):
    site.redirects = {"/dumps/books.mrc.gz": "/2024-03.mrc.gz"}
    mark = publish()
    assert get(mark).paths == ()
    site.content, site.redirects = NEW, {"/dumps/books.mrc.gz": "/2024-04.mrc.gz"}
    assert content(get(mark)) == NEW


def test_a_file_that_was_downloaded_but_not_published_is_used_while_it_is_current(site, get):
    first = get()
    assert get() == first
    assert site.replies[-1].status == 304
    site.content, site.headers = NEW, {"ETag": '"b"'}
    assert content(get()) == NEW


def test_a_published_file_that_still_lies_in_the_folder_is_not_new(get):
    assert get(get().mark).paths == ()


@VALIDATORS
def test_the_next_run_asks_only_for_the_rest(site, get, break_off, before, after):
    site.headers = before
    break_off()
    assert content(get()) == OLD
    assert site.replies[-1].body == OLD[2000:]


@VALIDATORS
@pytest.mark.parametrize("ignored", [[], ["If-Range"], ["Range"]])
def test_parts_of_two_versions_are_never_joined(site, get, break_off, before, after, ignored):
    site.headers, site.ignored = before, ignored
    break_off()
    site.content, site.headers = NEW, after
    assert content(get()) == NEW


def test_a_server_that_ignores_ranges_gives_the_file_once(site, get, break_off):
    site.ignored = ["Range"]
    break_off()
    assert content(get()) == OLD


@pytest.mark.parametrize("headers", [{}, {"ETag": 'W/"a"'}])
def test_without_a_strong_validator_a_download_starts_again(site, get, break_off, headers):
    site.headers = headers
    break_off()
    site.content = NEW
    assert content(get()) == NEW


@pytest.mark.parametrize(
    "misfit",
    [
        Reply(416),
        Reply(206, OLD[1000:], {"Content-Range": "bytes 1000-4999/5000"}),
        Reply(206, NEW[2000:], {"Content-Range": "bytes 2000-4999/5000", "Content-Encoding": "gzip"}),
        Reply(206, NEW[2000:4000], {"Content-Range": "bytes 2000-3999/4000"}),
        Reply(206, NEW, {"Content-Range": "bytes 2000-4999/5000"}),
    ],
)
def test_a_range_that_does_not_fit_is_not_used(site, get, break_off, misfit):
    break_off()
    site.script = [misfit]
    assert content(get()) == OLD


def test_a_range_that_ends_early_is_followed_by_the_next(site, get, break_off):
    break_off()
    site.script = [Reply(206, OLD[2000:3000], {"Content-Range": "bytes 2000-2999/5000"})]
    assert content(get()) == OLD
    assert site.requests[-1].headers["Range"] == "bytes=3000-"


def test_breaks_use_up_no_retries_while_the_download_gains_ground(site, get):
    site.script = [cut(500)] * 9
    assert content(get(retries=1)) == OLD


def test_a_file_that_always_ends_early_is_never_handed_on(site, get, folder):
    site.ignored, site.script = ["Range"], [cut(500)] * 50
    with pytest.raises(TryLaterError):
        get()
    assert not (folder / "books.mrc.gz").exists()


def test_a_chunked_answer_without_its_last_chunk_is_incomplete(site, get):
    chunked = {"Transfer-Encoding": "chunked", "Content-Length": None}
    site.script = [lambda reply: replace(reply, body=b"3e8\r\n%b\r\n" % OLD[:1000], headers=reply.headers | chunked)]
    assert content(get()) == OLD


def test_a_gzip_file_that_is_labelled_as_gzip_encoded_stays_packed(site, get, break_off):
    site.content, site.headers = gzip.compress(OLD), {"ETag": '"a"', "Content-Encoding": "gzip"}
    break_off()
    assert gzip.decompress(content(get())) == OLD
    assert {request.headers["Accept-Encoding"] for request in site.requests} == {"identity"}


def test_an_encoding_that_no_reader_knows_is_refused(site, get):
    site.headers = {"Content-Encoding": "br"}
    with pytest.raises(BibmillError, match="encoded as 'br'"):
        get()
