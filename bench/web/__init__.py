"""Times the web catalogue under several clients at once."""
