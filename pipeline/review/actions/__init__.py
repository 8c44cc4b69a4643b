"""What an editor can decide."""
