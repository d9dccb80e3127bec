"""Inverse problems: a case frees an input, and gives a result in its place."""
