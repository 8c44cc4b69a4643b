"""The load stage: keeps a Solr collection equal to the workspace's live entities."""
