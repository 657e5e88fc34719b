"""Watching a run: the trace, live values, derivations, and stepping forwards and back. No protocol, no threads.

Each part is an `Observer` of the one interpreter. It imports `syntax`, `semantics`, and the checker's wording of how
a run ended.
"""
