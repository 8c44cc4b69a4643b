"""Brings the config's remote sources to local files."""

from pipeline.fetch.sources import Fetched, fetch, is_harvest_mark, source_name

__all__ = ["Fetched", "fetch", "is_harvest_mark", "source_name"]
