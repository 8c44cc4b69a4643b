"""Times whole commands against the last release and the targets: `python -m bench.speed --help`."""
