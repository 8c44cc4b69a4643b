"""Files that are not what they should be: what to tell the user, and when to pass over one."""

import re
from itertools import islice

from producers.errors import DOWNLOAD_AGAIN, NOT_MARC, UNIMARC, DamageError, DumpError, NotADumpError
from producers.format import Format
from producers.streams import BLANKS

_COMPANION = re.compile(
    r"(^|/)(\.[^/]*|__MACOSX/.*|_SUCCESS|index\.html?)$"
    r"|(^|/)(read_?me|licen[cs]e|copying|notice|changelog|manifest|checksums?|(md5|sha\d+)sums?)(\.(txt|html?))?$"
    r"|\.(md|rst|log|sig|asc|md5|sha\d+)$",
    re.IGNORECASE,
)
_DUMP = re.compile(
    r"(\.(mrc|marc|marc8|marcxml|mrk|seq|utf8|jsonl|ndjson)(\.xml)?"
    r"|(^|/)bookbrainz-dump[^/]*\.sql"
    r"|(^|/)ol_c?dump_(editions|works|authors|redirects|deletes|latest|\d)[^/]*\.txt)(\.(gz|bz2|xz|zst))?$",
    re.IGNORECASE,
)
_HTML = re.compile(rb"\s*(<\?xml[^>]*>\s*)?(<!--.*?-->\s*)*+<(!doctype\s+html|html|head|body|h1|title)\b", re.I | re.S)
_TITLE = re.compile(rb"<(?:title|h1)[^>]*>\s*([^<]{1,120})", re.IGNORECASE)


def is_html(head: bytes) -> bool:
    return bool(_HTML.match(head))


def refusal(head: bytes) -> DumpError:
    """Why a stream that no format recognizes is of no use."""
    if not head.strip(BLANKS):
        return DumpError(f"the file is empty. {DOWNLOAD_AGAIN}")
    if is_html(head):
        title = f" ({' '.join(found[1].decode(errors='replace').split())!r})" if (found := _TITLE.search(head)) else ""
        return DumpError(f"this is an HTML page{title}, not a dump. Check the address, and download the file again.")
    if re.match(rb"\0?([\t-~]\0){16}", head):
        return DumpError("this looks like UTF-16 without a byte-order mark. Save it as UTF-8.")
    return NotADumpError(
        f"this is no MARC 21 (ISO 2709, MARCXML, JSON, mnemonic text, Aleph sequential or line format) and no Open "
        f"Library data or BookBrainz dump: it starts with {head[:40].decode(errors='replace')!r}. "
        "Check that it is the right file."
    )


def is_bystander(origin: str, error: DumpError) -> bool:
    """Whether a file in a folder or archive may be passed over. Its name counts only once its content has failed.

    >>> is_bystander("notes.txt", NotADumpError()), is_bystander("part2.mrc.gz", NotADumpError())
    (True, False)
    >>> is_bystander("README.html", DumpError()), is_bystander("part2", DumpError())
    (True, False)
    """
    if re.search(r"(^|/)\._[^/]*$", origin):
        return True  # The resource fork that macOS packs beside each file, under that file's name.
    return not _DUMP.search(origin) and (isinstance(error, NotADumpError) or bool(_COMPANION.search(origin)))


def refuse_other_schema(format_: Format, data: bytes) -> None:
    """Stop at a file that starts with nothing but records of another schema, rather than reject each of them."""
    kinds = {_fault(format_, raw) for _, raw, _ in islice(format_.split(data), 5)}
    if kinds == {UNIMARC}:
        raise DumpError("the records are UNIMARC, not MARC 21. Convert them, or ask the source for MARC 21.")
    if kinds == {NOT_MARC}:
        raise DumpError("the records are in another schema than MARC 21. Ask the source for MARC 21.")


def _fault(format_: Format, raw: bytes) -> str:
    try:
        format_.read(raw, set())
    except Exception as error:
        return error.kind if isinstance(error, DamageError) else ""
    return ""
