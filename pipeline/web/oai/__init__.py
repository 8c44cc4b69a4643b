"""The OAI-PMH 2.0 provider. It reads the workspace alone, and needs no Solr."""
