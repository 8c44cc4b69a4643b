"""The Solr document of an entity, and the queries on it."""
