"""What an editor is shown."""
