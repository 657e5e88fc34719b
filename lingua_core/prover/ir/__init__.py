"""The intermediate representation that every technique reads, and what can be seen in it without a solver.

Imports `logic`.
"""
