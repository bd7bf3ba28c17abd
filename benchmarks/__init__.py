"""Measures the installed product. See docs/benchmarks.md."""
