"""Proves that a procedure ends cleanly for all arguments, or runs a call that does not. The only importer of z3.

Callers use `subjects`, `workers`, `results` and `findings`, which load neither z3 nor the rest. In a worker,
`attempt` drives the others: `translation` makes the `form`, in terms of `logic`; `guessing` and `solving` look for
a proof; `trials` runs the interpreter. Imports `syntax` and `semantics`, and nothing of the checker.
"""
