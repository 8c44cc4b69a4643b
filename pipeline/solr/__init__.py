"""Running Solr and talking to it."""
