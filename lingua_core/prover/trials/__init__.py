"""Real runs of a subject, by the interpreter. Every failure that the prover reports comes from here.

Imports `semantics`, and `logic` for the variables and the precondition of the formals.
"""
