import uuid
from contextlib import contextmanager

from pipeline.solr import admin
from pipeline.solr.connection import Connection


@contextmanager
def unused_name(solr_url):
    """A name for a catalogue. Aliases and collections that begin with it are deleted afterwards."""
    name = f"test{uuid.uuid4().hex[:12]}"
    try:
        yield name
    finally:
        connection = Connection(solr_url)
        for alias in admin.aliases(connection):
            if alias.startswith(name):
                admin.delete_alias(connection, alias)
        for physical in admin.collections(connection):
            if physical.startswith(name):
                admin.delete_collection(connection, physical)
