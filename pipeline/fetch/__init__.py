"""Brings the config's remote sources to local files."""

from pipeline.fetch.sources import Fetched, fetch, source_name

__all__ = ["Fetched", "fetch", "source_name"]
