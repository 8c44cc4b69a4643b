"""The stages and what runs them. `pipeline.api` is the documented Python API."""
