import pytest

from pipeline.api import load_settings
from pipeline.errors import UsageError


def config(tmp_path, text):
    path = tmp_path / "bibmill.toml"
    path.write_text(text)
    return path


def test_a_flag_beats_the_environment_which_beats_the_file(tmp_path, monkeypatch):
    path = config(tmp_path, 'collection = "filed"\nworkers = 1\nshards = 4')
    monkeypatch.setenv("BIBMILL_COLLECTION", "exported")
    monkeypatch.setenv("BIBMILL_WORKERS", "2")
    settings = load_settings(path, workers=3, collection=None)
    assert (settings.workers, settings.collection, settings.shards) == (3, "exported", 4)


def test_paths_in_a_config_count_from_its_folder(tmp_path):
    text = 'workspace = "data"\n[[sources]]\npath = "in/*.mrc"\n[[sources]]\npath = "https://example.org/a.mrc"'
    settings = load_settings(config(tmp_path, text))
    assert settings.workspace == str(tmp_path / "data")
    assert [source.path for source in settings.sources] == [str(tmp_path / "in/*.mrc"), "https://example.org/a.mrc"]


def test_a_tenant_has_its_own_workspace_and_collection(tmp_path):
    path = config(tmp_path, '[tenants.north]\nworkspace = "north"\ncollection = "north-books"')
    settings = load_settings(path, tenant="north")
    assert (settings.workspace, settings.collection) == (str(tmp_path / "north"), "north-books")
    with pytest.raises(UsageError, match="The config has: north"):
        load_settings(path, tenant="south")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("wrokers = 2", "`wrokers`. Did you mean `workers`"),
        ('[[source]]\npath = "a"', "write ..sources.."),
        ('[[sorces]]\npath = "a"', "`sorces`. Did you mean `sources`"),
        ('[[sources]]\npath = "a"\nsnapshots = true', "`snapshots` in `sources.0.`. Did you mean `snapshot`"),
        ('[[sources]]\npath = "a"\nworkers = 2', "`workers` does not belong .* above the first"),
        ('[tenants.a]\nworkspace = "a"\ncolection = "a"', "Did you mean `collection`"),
        ("error_budget = 5", "error_budget"),
        ("workers =", "not TOML"),
        ("[[sources]]", "oai"),
    ],
)
def test_a_mistake_in_the_config_is_named_with_its_file(tmp_path, text, cause):
    with pytest.raises(UsageError, match=rf"bibmill\.toml.*{cause}"):
        load_settings(config(tmp_path, text))


def test_settings_do_not_print_their_password():
    assert "sesame" not in repr(load_settings(solr_password="sesame", solr="http://me:sesame@127.0.0.1/solr"))


def test_a_wrong_name_is_explained_in_words():
    with pytest.raises(UsageError, match=r"a name of lower-case letters.*`source`"):
        load_settings(source="DNB")
