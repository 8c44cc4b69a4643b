"""Shows on small input what a very large catalogue would meet: many tasks, hubs, and an object store."""
