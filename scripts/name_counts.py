"""Writes pipeline/matching/name_counts.tsv from the persons in some dumps: `python -m scripts.name_counts FILE...`"""

import sys
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory

from pipeline import api
from pipeline.matching.name_rarity import COUNTS, FEWEST_LISTED, full_parts
from pipeline.matching.names import own_name
from pipeline.settings import Settings


def main(paths: list[Path]) -> None:
    with TemporaryDirectory() as workspace:
        settings = Settings(workspace=workspace, no_load=True, workers=0)
        api.run(settings, paths)
        names = {own_name(entity.facts) for entity in api.entities(settings) if entity.facts.kind == "person"}
    counts = Counter(part for name in names for part in set(full_parts(name)))
    lines = [f"{part}\t{count}\n" for part, count in sorted(counts.items()) if count >= FEWEST_LISTED]
    head = f"# How many personal names have each part. scripts/name_counts.py writes it.\n*\t{len(names)}\n"
    COUNTS.write_text(head + "".join(lines), encoding="utf-8")


if __name__ == "__main__":
    main(list(map(Path, sys.argv[1:])))
