import pytest

from pipeline.fetch import source_name
from pipeline.settings import Source


@pytest.mark.parametrize("path", ["dumps/books.mrc", "/dumps/*.xml.gz", "s3://bucket/dumps/", "http-dumps/a.mrc"])
def test_a_path_that_is_not_on_the_web_is_handed_on_as_it_is(take, folder, path):
    assert take(path=path).paths == (path,)
    assert not folder.exists()


@pytest.mark.parametrize("login", ["ann:one@", "ann:t@w:o@", "ann:a/b?c#d@", "ann:%2F@", "token@", ":x@", ""])
def test_a_name_is_the_same_whatever_the_login(login):
    assert source_name(Source(path=f"https://{login}example.org:8443/a.mrc")) == "https://example.org:8443/a.mrc"


def test_sources_that_give_other_records_have_other_names():
    url = "https://example.org/oai"
    sources = [
        Source(path=url),
        Source(path=f"{url}?part=2"),
        Source(path=url, source="ours"),
        Source(oai=url),
        Source(oai=url, set="books"),
        Source(oai=url, metadata_prefix="marcxml"),
    ]
    assert len({source_name(source) for source in sources}) == len(sources)
