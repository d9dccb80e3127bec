"""The engine compiles a case and solves it. The jobs in `bagasse.studies` are all built on it."""
