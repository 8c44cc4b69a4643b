"""Hands imports over to BookBrainz: a message for each entity that it lacks, and the links. See docs/bookbrainz.md."""
