"""Times whole commands against their baselines and targets: `python -m bench.speed --help`."""
