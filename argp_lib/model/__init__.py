"""The processes and their closed forms. Needs NumPy and SciPy only."""
