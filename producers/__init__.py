"""How dumps are read: bytes to source records to parsed entities."""
