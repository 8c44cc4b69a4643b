"""Brings decisions to the entities and to Solr while the server runs."""
