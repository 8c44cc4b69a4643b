"""The sample records that the review tests work on."""

import json
from pathlib import Path

SAMPLES = Path(__file__).parents[3] / "data" / "samples"

HOBBIT_1993 = "openlibrary:OL10236417M"
HOBBIT_1937, ITS_TWIN = "loc:38005859", "openlibrary:OL6373124M"
HOBBIT_2001 = "loc:2001276594"
DUNE_1990 = "openlibrary:OL7500941M"
TOM_SAWYER = "openlibrary:OL7041392M"
TOLKIEN, KREGE, TWAIN, CLEMENS = "lcauth:n79005673", "gnd:120743817", "lcauth:n79021164", "lcauth:n93099439"

_KINDS = {"M": ("books", "edition"), "W": ("works", "work"), "A": ("authors", "author")}


def sample_documents():
    lines = (line for path in (SAMPLES / "openlibrary").iterdir() for line in path.read_text("utf-8").splitlines())
    return {line.split("\t")[1].rpartition("/")[2]: json.loads(line.split("\t")[4]) for line in lines}


def dump_line(number, document):
    folder, kind = _KINDS[number[-1]]
    day = f"2030-01-{document['revision']:02}T00:00:00"
    document = {"type": {"key": f"/type/{kind}"}} | document | {"key": f"/{folder}/{number}"}
    document["last_modified"] = {"type": "/type/datetime", "value": day}
    return f"{document['type']['key']}\t{document['key']}\t{document['revision']}\t{day}\t{json.dumps(document)}\n"


def redirect_to(path):
    return {"type": {"key": "/type/redirect"}, "location": path}
