"""Real runs of a subject, by the interpreter. Every failure that the prover reports comes from here.

Imports `semantics`, and the shapes of values from `translation`.
"""
