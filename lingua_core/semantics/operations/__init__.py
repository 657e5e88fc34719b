"""The strict operations on composites: one entry each, from which runs, clauses, hover and completion are made.

`syntax/tree/forms.py` says how each is written. The checker and the prover add their own view of each.
"""

from lingua_core.semantics.operations.entry import Operation
from lingua_core.semantics.operations.on_records import ON_RECORDS
from lingua_core.semantics.operations.on_sequences import ON_SEQUENCES
from lingua_core.semantics.operations.on_simple_data import ON_ANY_BODY, ON_NUMBERS, ON_WORDS

__all__ = ["OPERATIONS", "Operation"]

OPERATIONS: dict[str, Operation] = ON_NUMBERS | ON_WORDS | ON_SEQUENCES | ON_RECORDS | ON_ANY_BODY
