"""Takes what an earlier commit made through the steps of an upgrade, and counts what is lost."""
