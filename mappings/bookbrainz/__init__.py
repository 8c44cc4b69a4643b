"""What BookBrainz's records mean."""
