"""The names of the encodings, importable without numpy."""

ENCODINGS = ("visits", "stepwise")
"""The default comes first."""
