"""`bibmill serve`: the web catalogue and its APIs. `pipeline.web.server.serve` starts it; see docs/web.md."""
