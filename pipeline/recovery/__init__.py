"""The ways back: undoing runs, and finding and repairing damaged files."""
