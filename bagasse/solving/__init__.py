"""Solve a Pyomo model fast, for many points at once. Nothing here knows of boilers.

`system` reduces the model to a few equations F(x, p) = 0, where x are the unknowns and p the
parameters. `kernel` compiles them, and `newton` solves them. `ipopt` and `executable` optimise.

An array of x or p has one row for each point, unless a docstring says that it is a single point.
"""
