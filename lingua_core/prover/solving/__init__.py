"""All that asks Z3: single queries, invariants, measures, unrolling and Horn clauses. Imports `form` and `guessing`."""
