"""All that asks the solver: single queries, invariants, measures, Horn clauses, and arguments from models.

Imports `ir` and `guessing`, and the shapes of values from `trials`.
"""
