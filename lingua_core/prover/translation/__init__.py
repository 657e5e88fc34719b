"""From the tree to the intermediate form. It follows the interpreter step by step, with terms for data.

Imports `semantics`, `logic` and `ir`; never the checker, whose verdicts it must not rely on.
"""
