"""The schema and the request handlers, named by their content so that a change is noticed."""

import hashlib
import io
import zipfile

from pipeline.bundled import SOLR_FILES

FOLDER = SOLR_FILES / "configset" / "conf"
PREFIX = "bibmill-"


def name() -> str:
    digest = hashlib.sha256()
    for path, content in _files().items():
        digest.update(f"{path}\0{len(content)}\0".encode() + content)
    return PREFIX + digest.hexdigest()[:12]


def has_field(field: str) -> bool:
    return f'<field name="{field}"'.encode() in _files()["schema.xml"]


def zipped() -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for path, content in _files().items():
            archive.writestr(path, content)
    return buffer.getvalue()


def _files() -> dict[str, bytes]:
    paths = sorted(path for path in FOLDER.rglob("[!.]*") if path.is_file())
    return {path.relative_to(FOLDER).as_posix(): path.read_bytes() for path in paths}
