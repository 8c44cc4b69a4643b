"""Limits far above any real record, which keep memory bounded whatever a file holds."""

MIB = 1 << 20

MAX_RECORD = 8 * MIB
"""A larger record is rejected."""

MAX_STRETCH = 32 * MIB
"""A file that goes on for longer without ending a record is refused."""

MAX_DEPTH = 100
"""A record whose elements or JSON values are nested deeper is rejected."""

MAX_WRAPPINGS = 6
"""How many layers of compression and archives may lie around a dump."""
