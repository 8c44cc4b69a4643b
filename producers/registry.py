"""The formats at hand: the built-in ones, and those of the entry point group `bibmill.producers`."""

from functools import cache
from importlib.metadata import entry_points

from mappings.json.source import JsonSource
from mappings.rules.files import BUILT_IN, SOURCE_NAME
from producers.bookbrainz.dump import BOOKBRAINZ
from producers.errors import DumpError
from producers.format import Format
from producers.json_records import JSON
from producers.marc.aleph import ALEPH
from producers.marc.iso2709 import ISO_2709
from producers.marc.line_format import LINE_FORMAT
from producers.marc.marcxml import MARCXML
from producers.marc.mnemonic import MNEMONIC
from producers.openlibrary import OPEN_LIBRARY

GROUP = "bibmill.producers"

# The surest signs come first: text in one format can quote another.
_BUILT_IN = {
    format_.name: format_
    for format_ in (BOOKBRAINZ, OPEN_LIBRARY, ISO_2709, MARCXML, JSON, MNEMONIC, ALEPH, LINE_FORMAT)
}


def detect(head: bytes) -> Format | None:
    """The format of a stream that starts so. Plug-ins are asked first, as theirs may be a dialect of XML or JSON."""
    return next(
        (format_ for format_ in (*_plugged_in().values(), *_BUILT_IN.values()) if format_.recognizes(head)), None
    )


def named(name: str) -> Format:
    if format_ := _BUILT_IN.get(name) or _plugged_in().get(name):
        return format_
    raise DumpError(f"No producer reads the format {name!r}. Install the package that provided it, on the workers too.")


def json_sources() -> list[JsonSource]:
    """Those of all formats but Open Library and BookBrainz, which the rules always have."""
    sources = dict.fromkeys(format_.source for format_ in (_BUILT_IN | _plugged_in()).values())
    return [source for source in sources if source not in (OPEN_LIBRARY.source, BOOKBRAINZ.source)]


@cache
def _plugged_in() -> dict[str, Format]:
    formats: dict[str, Format] = {}
    sources = {path.stem: None for path in BUILT_IN} | {each.source.name: each.source for each in _BUILT_IN.values()}
    for point in sorted(entry_points(group=GROUP), key=lambda point: point.name):
        try:
            format_ = point.load()
        except Exception as error:
            raise DumpError(f"The producer {point.value} cannot be loaded: {error}. Mend or uninstall it.") from error
        if not isinstance(format_, Format) or format_.name in _BUILT_IN | formats:
            raise DumpError(f"The producer {point.value} must be a producers.format.Format with a name of its own.")
        source = sources.setdefault(format_.source.name, format_.source)
        if source != format_.source or not SOURCE_NAME.fullmatch(format_.source.name):
            raise DumpError(f"The source of the producer {point.value} must have a name of its own, in lower case.")
        formats[format_.name] = format_
    return formats
