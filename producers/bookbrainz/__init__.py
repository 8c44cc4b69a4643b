"""BookBrainz's database dump: from the rows of its tables to one JSON document an entity."""
