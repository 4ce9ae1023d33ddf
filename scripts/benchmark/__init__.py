"""Benchmarks of Offing against the tools that an analyst would otherwise use."""
