"""Measurements for docs/measurements.md. They are no tests: timings depend on the machine."""
