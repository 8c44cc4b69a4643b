import json

import duckdb

from tests.pipeline.mill import Mill, bibmill, solr_content


def test_the_real_dumps_go_to_solr_whole_once_and_always_alike(corpus, tmp_path, solr_url, collection):
    first, second = Mill(tmp_path / "first"), Mill(tmp_path / "second")
    solr = "-u", solr_url, "--collection", collection, "--json"
    summary = json.loads(first.command("run", corpus / "dumps", *solr, "--workers", 2).stdout)
    counts = summary["records"]
    assert counts["read"] == sum(counts.values()) - counts["read"] == 91_834

    export = first.command("export").stdout
    entities = {entity["bbid"]: entity for entity in map(json.loads, export.split("\n")[:-1])}
    assert list(entities) == sorted(solr_content(solr_url, collection))
    assert all(link["target"] in entities for entity in entities.values() for link in entity["relationships"])

    for source in "loc:", "dnb:", "openlibrary:":
        edition = next(e for e in entities.values() if is_complete(e) and e["sources"][0].startswith(source))
        author = next(link for link in edition["relationships"] if link["type"] == "author")
        for query, bbid in (
            (edition["name"], edition["bbid"]),
            (edition["identifiers"]["isbn"][0], edition["bbid"]),
            (author["name"], author["target"]),
        ):
            found = json.loads(bibmill("search", *solr, "--", query).stdout)
            assert bbid in [result["bbid"] for result in found["results"]], query

    again = json.loads(first.command("run", corpus / "dumps", *solr).stdout)
    assert again["solr"] == {"posted": 0, "deleted": 0, "rejected": 0}

    parsed = f"'{first.settings.workspace}/parsed/**/*.parquet'"
    assert duckdb.sql(f"SELECT count(*) FROM {parsed}").fetchall() == [
        (91_834 - counts["skipped"] - counts["rejected"],)
    ]

    files = sorted((path for path in (corpus / "dumps").rglob("*") if path.is_file()), reverse=True)
    second.command("run", *files, "--no-load", "--workers", 3)
    assert second.command("export").stdout == export


def is_complete(entity):
    named = {link["type"] for link in entity["relationships"] if not link["name"].startswith("OL")}
    return (
        entity["type"] == "Edition"
        and entity["sources"]
        and "isbn" in entity["identifiers"]
        and named >= {"author", "work", "publisher"}
    )
