"""The sections of scripts/benchmark.py. Each module that is one has `run(bench)`."""
