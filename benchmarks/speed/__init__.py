"""gridrace beside its peers, on one core: `python -m benchmarks.speed --help`."""
