"""Marking: proving that a submission does what a task of an exercise asks.

`exercise` finds the tasks, `harness` joins one to a submission, and `judging` has the prover try that and words the
result. Nothing here reads a file or starts a process.
"""
