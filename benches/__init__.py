"""Benchmarks. Run `python3 -m benches --help` from the top of the checkout."""
