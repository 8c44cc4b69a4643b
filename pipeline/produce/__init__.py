"""The produce stage: dumps to parsed/, and the newest version of each record key."""
