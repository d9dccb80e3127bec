"""Release 0.1.0, frozen."""
