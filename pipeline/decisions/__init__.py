"""The log of editors' decisions, an SQLite file beside the workspace's tables."""
