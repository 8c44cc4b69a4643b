"""What fetched files are called on the disk."""

import re
from urllib.parse import unquote, urlsplit


def base_name(url: str) -> str:
    """The last part of the URL's path, safe as a file's name.

    >>> base_name("https://example.org/dumps/B%C3%BCcher%202.mrc.gz?token=secret")
    'Bücher_2.mrc.gz'
    """
    return file_name(unquote(urlsplit(url).path.rpartition("/")[2].partition(";")[0])) or "download"


def file_name(text: str) -> str:
    """One visible part of a path, with nothing that a glob would read as a pattern.

    >>> file_name("../dnb:reihe[A]")
    'dnb_reihe_A_'
    """
    return re.sub(r"[^\w.+-]", "_", text)[-80:].lstrip("._")
