"""Benchmarks that run gridrace beside its peers. Each is run with `python -m benchmarks.NAME`."""
