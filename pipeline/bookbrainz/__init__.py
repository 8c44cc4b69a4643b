"""The export to BookBrainz's import queue."""
