"""Limits far above any real record, which keep memory bounded whatever a file holds."""

MIB = 1 << 20

MAX_RECORD = 8 * MIB
"""A larger record is rejected."""

MAX_STRETCH = 32 * MIB
"""A file that goes on for longer without ending a record is refused."""

MAX_DEPTH = 1000
"""A JSON document that is nested deeper is refused. For single records, the parsers' own limits hold."""

MAX_WRAPPINGS = 6
"""How many layers of compression and archives may lie around a dump."""
