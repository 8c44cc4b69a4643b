"""One MARC 21 record for each edition. docs/marc-export.md has the layout.

A record is made of its entity's row and the source records that the row names, and of nothing else. So whatever
changes the record writes the row again, and `--since` and OAI-PMH can go by the row's generation.
"""

from pipeline.export.marc.formats import ISO_2709, MARCXML, iso_2709, marcxml
from pipeline.export.marc.merging import has_marc, merged_records

__all__ = ["ISO_2709", "MARCXML", "has_marc", "iso_2709", "marcxml", "merged_records"]
