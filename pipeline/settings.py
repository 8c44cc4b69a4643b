"""Settings: a flag beats the environment, which beats bibmill.toml."""

import os
import posixpath
import tomllib
from collections.abc import Container, Hashable
from pathlib import Path
from typing import Annotated, Any

import msgspec
from msgspec import Meta, Struct, field

from mappings.spelling import did_you_mean, unknown_field
from pipeline.errors import UsageError

_DEFAULT_WORKSPACE = "workspace"
_COLLECTION_NAME = r"^[A-Za-z0-9][A-Za-z0-9_.-]*$"
_SOURCE_NAME = r"^([a-z0-9][a-z0-9_.-]*)?$"
_TENANT_NAME = r"^[^/]+$"
DOMAIN_NAME = r"[A-Za-z][A-Za-z0-9-]*(\.[A-Za-z][A-Za-z0-9-]*)+"
_NAMESPACE = f"^({DOMAIN_NAME})?$"
_EMAIL = r"^(\S+@\S+\.\S+)?$"
_NAMES = {
    _NAMESPACE: "a domain name, such as library.example.org",
    _EMAIL: "an e-mail address",
    _TENANT_NAME: "a name without `/`",
    _COLLECTION_NAME: "a name of letters, digits, `_`, `.` and `-`",
    _SOURCE_NAME: "a name of lower-case letters, digits, `_`, `.` and `-`",
}

Share = Annotated[float, Meta(ge=0, le=1)]
Count = Annotated[int, Meta(ge=0)]
Positive = Annotated[int, Meta(ge=1)]
CollectionName = Annotated[str, Meta(pattern=_COLLECTION_NAME)]
TenantName = Annotated[str, Meta(pattern=_TENANT_NAME)]
SourceName = Annotated[str, Meta(pattern=_SOURCE_NAME)]


class Source(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    """One place that a run without inputs takes records from."""

    name: str = ""
    """For --only, messages and metrics."""
    path: str = ""
    """A file, folder, glob or URL."""
    oai: str = ""
    """An OAI-PMH endpoint, in place of `path`."""
    set: str = ""
    metadata_prefix: str = "MARC21-xml"
    since: str = ""
    """Where the first harvest starts."""
    source: SourceName = ""
    snapshot: bool = False
    library: str = ""
    """Whose copies its holdings are."""
    profile: str = ""
    locations: dict[str, str] = field(default_factory=dict)
    """Names for its codes."""

    def __post_init__(self) -> None:
        if bool(self.path) == bool(self.oai):
            raise ValueError("a source needs either `path` or `oai`")
        if (self.library or self.profile or self.locations) and not self.source:
            raise ValueError(
                '`library`, `profile` and `locations` need the name of their source, as in source = "north"'
            )


class Tenant(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    workspace: str
    collection: CollectionName
    sources: tuple[Source, ...] = ()
    title: str | None = None
    private: bool | None = None


class Settings(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    """Everything that can be configured. docs/configuration.md describes each setting."""

    workspace: Annotated[str, Meta(min_length=1)] = _DEFAULT_WORKSPACE
    sources: tuple[Source, ...] = ()
    source: SourceName = ""
    snapshot: bool = False
    no_load: bool = False
    rules: tuple[str, ...] = ()
    priority: tuple[str, ...] = ("lcauth", "gnd", "loc", "dnb", "*", "openlibrary")
    matching_off: tuple[str, ...] = ()
    error_budget: Share = 0.01
    max_deleted: Share = 0.1
    max_fill_drop: Share = 0.5

    workers: Count | None = None
    scheduler: str = ""
    worker_timeout: Annotated[float, Meta(ge=0)] = 60

    solr: str = ""
    collection: CollectionName = "bibmill"
    solr_user: str = ""
    solr_password: str = ""
    solr_ca: str = ""
    solr_timeout: Annotated[float, Meta(gt=0)] = 120
    retries: Count = 6
    shards: Positive = 1
    replicas: Positive = 1
    solr_home: str = ""
    solr_port: Count | None = None
    solr_heap: str = ""
    synonyms: str = ""
    exact_facets_up_to: Positive = 250_000

    tenant: str = ""
    tenants: dict[TenantName, Tenant] = field(default_factory=dict)

    decisions: str = ""
    discard_votes: Positive = 2
    keep_runs: Positive = 30
    keep_publishes: Positive = 500
    keep_undo: Positive = 10
    quiet: bool = False

    host: Annotated[str, Meta(min_length=1)] = "127.0.0.1"
    port: Annotated[int, Meta(ge=0, le=65535)] = 8000
    title: str = ""
    public_url: str = ""
    allowed_hosts: tuple[str, ...] = ()
    trusted_proxies: tuple[str, ...] = ()
    user_header: str = ""
    accounts: str = ""
    private: bool = False
    covers: bool = False
    admin_email: Annotated[str, Meta(pattern=_EMAIL)] = ""
    oai_namespace: Annotated[str, Meta(pattern=_NAMESPACE)] = ""

    def __repr__(self) -> str:
        # Tracebacks and Dask's logs print arguments, and a password must not be among them.
        return f"Settings(workspace={self.workspace!r}, collection={self.collection!r}, ...)"


_LISTS = ("rules", "priority", "matching_off", "allowed_hosts", "trusted_proxies")
_FILE_ONLY = ("sources", "tenants")
_PATHS = ("workspace", "solr_ca", "solr_home", "decisions", "accounts", "synonyms", "path")


def load_settings(config: str | os.PathLike[str] | None = None, **given: Any) -> Settings:
    """Read the config file and the environment, and put the given values that are not None on top."""
    given = {name: value for name, value in given.items() if value is not None}
    config = config or os.environ.get("BIBMILL_CONFIG")
    filed = _from_file(config)
    if config and not os.path.exists(os.path.join(_DEFAULT_WORKSPACE, "manifest.json")):
        filed.setdefault("workspace", str(Path(config).parent / _DEFAULT_WORKSPACE))
    _check_apart(_catalogues(_checked(filed, "The config")), str(config or "bibmill.toml"))
    chosen = _from_environment() | given
    settings = _checked(filed | chosen, "The options and BIBMILL_ variables")
    if not settings.tenant:
        return settings
    own = of_tenant(settings, settings.tenant, but=chosen)
    tenants = settings.tenants | {own.tenant: Tenant(workspace=own.workspace, collection=own.collection)}
    _check_apart(_labelled(tenants), "The options and BIBMILL_ variables")
    return own


def of_tenant(settings: Settings, name: str, but: Container[str] = ()) -> Settings:
    """The settings with a tenant's own on top. Accounts are common to all tenants."""
    if name not in settings.tenants:
        known = ", ".join(settings.tenants) or "none"
        hint = did_you_mean(name, settings.tenants)
        raise UsageError(f"There is no tenant {name!r}.{hint} The config has: {known}.")
    own = msgspec.structs.asdict(settings.tenants[name])
    own = {key: value for key, value in own.items() if key not in but and value is not None}
    return msgspec.structs.replace(settings, **own, tenant=name, accounts=accounts_location(settings))


def accounts_location(settings: Settings) -> str:
    return settings.accounts or f"{settings.workspace.removeprefix('file://').rstrip('/')}/accounts.sqlite"


def resolved(location: str) -> str:
    """One spelling of a workspace's path or URL.

    >>> resolved("s3a://books//north/./")
    's3://books/north'
    """
    scheme, separator, rest = location.removeprefix("file://").partition("://")
    if not separator:
        return os.path.realpath(os.path.expanduser(scheme))
    return f"{'s3' if scheme == 's3a' else scheme}://{posixpath.normpath(rest)}"


def identity(location: str) -> Hashable:
    """What is equal for two names of one place, also where a folder is mounted twice or a disk ignores case."""
    try:
        found = os.stat(resolved(location))
    except (OSError, ValueError):
        return resolved(location)
    return found.st_dev, found.st_ino


def _catalogues(settings: Settings) -> dict[str, Tenant]:
    """The tenants, and the top level if it is a catalogue of its own. The server leaves out one that is a tenant's."""
    place = settings.workspace
    is_in_use = settings.sources or "://" in resolved(place) or os.path.exists(f"{resolved(place)}/manifest.json")
    is_a_tenant = any(os.path.abspath(place) == os.path.abspath(each.workspace) for each in settings.tenants.values())
    top = {"the top level": Tenant(workspace=place, collection=settings.collection)}
    return _labelled(settings.tenants) | (top if is_in_use and not is_a_tenant else {})


def _labelled(tenants: dict[str, Tenant]) -> dict[str, Tenant]:
    return {f"the tenant {name!r}": tenant for name, tenant in tenants.items()}


def _check_apart(catalogues: dict[str, Tenant], origin: str) -> None:
    """Catalogues that shared anything would serve each other's records, private or not."""
    holders: dict[tuple[str, Hashable], str] = {}
    for label, catalogue in catalogues.items():
        # A tenant's name is part of the name of its decision log, and some disks ignore case.
        own = {"collection": catalogue.collection, "workspace": identity(catalogue.workspace), "name": label.casefold()}
        for what, value in own.items():
            if (holder := holders.setdefault((what, value), label)) != label:
                raise UsageError(f"{origin}: {holder} and {label} share a {what}. Give each its own.")


def _from_file(config: str | os.PathLike[str] | None) -> dict[str, Any]:
    path = Path(config or "bibmill.toml")
    if not config and not path.exists():
        return {}
    try:
        values = tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except OSError as error:
        raise UsageError(f"{path}: the config cannot be read: {error.strerror}.") from error
    except ValueError as error:
        raise UsageError(f"{path}: the config is not TOML in UTF-8: {error}.") from error
    if isinstance(values.get("source"), list | dict) or isinstance(values.get("tenant"), list | dict):
        raise UsageError(f"{path}: `source` and `tenant` are names. For a table, write [[sources]] or [tenants.NAME].")
    _checked(values, str(path))
    return _anchored(values, path.parent)


def _anchored(table: dict[str, Any], folder: Path) -> dict[str, Any]:
    """Paths in a config count from its folder, so that it means the same under cron."""

    def anchor(path: str) -> str:
        return path if not path or "://" in path else str(folder / os.path.expanduser(path))

    table = table | {name: anchor(table[name]) for name in _PATHS if name in table}
    if "rules" in table:
        table["rules"] = [anchor(path) for path in table["rules"]]
    if "sources" in table:
        table["sources"] = [_anchored(source, folder) for source in table["sources"]]
    if "tenants" in table:
        table["tenants"] = {name: _anchored(tenant, folder) for name, tenant in table["tenants"].items()}
    return table


def _from_environment() -> dict[str, Any]:
    values: dict[str, Any] = {}
    for name in Settings.__struct_fields__:
        if name not in _FILE_ONLY and (value := os.environ.get(f"BIBMILL_{name.upper()}")):
            values[name] = value.split(",") if name in _LISTS else value
    return values


def _checked(values: dict[str, Any], origin: str) -> Settings:
    try:
        return msgspec.convert(values, Settings, strict=False)
    except msgspec.ValidationError as error:
        reason = str(error).replace("`$.", "`")
        if key := unknown_field(error):
            raise UsageError(
                f"{origin}: {_misspelt(key, reason.partition(' - at ')[2])} See `bibmill manual configuration`."
            ) from None
        for pattern, meaning in _NAMES.items():
            reason = reason.replace(f"`str` matching regex {pattern!r}", meaning)
        raise UsageError(f"{origin}: {reason}. See `bibmill manual configuration`.") from None


def _misspelt(key: str, place: str) -> str:
    table = Source if "sources[" in place else Tenant if place else Settings
    if place and key in Settings.__struct_fields__:
        return f"`{key}` does not belong in {place}. Move it above the first [table]."
    where = f" in {place}" if place else ""
    return f"there is no setting `{key}`{where}.{did_you_mean(key, table.__struct_fields__)}"
