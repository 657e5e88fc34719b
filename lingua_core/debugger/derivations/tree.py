"""A derivation as plain data."""

from __future__ import annotations

from typing import Literal, NamedTuple

from lingua_core.semantics.notation import Clause

Status = Literal[
    "evaluated",
    "folded",  # a loop or a call whose inside is not shown
    "auxiliary",  # a step of its parent's clause that is no phrase of its own, such as the test of coherence
    "skipped",  # laziness or an error passed over it
    "stopped",  # a limit ended the run inside it
    "cut",  # no node: its `note` says what was left out here
]


class Derivation(NamedTuple):
    """One node: `function.[phrase].argument = outcome`, by the line `reason` of the clause named `clause`.

    The `outcome` is as the paper writes it. For a composite, `result` and `body` are as `lingua eval` prints them.
    """

    status: Status
    function: str = ""
    phrase: str = ""
    argument: str = ""
    outcome: str = ""
    result: str = ""
    body: str = ""
    error: str | None = None
    reason: str = ""
    clause: str = ""
    note: str = ""
    parts: tuple[Derivation, ...] = ()


class Derived(NamedTuple):
    """A phrase of a file, with its clause. The `caption` says in which state the `tree` begins, if there is one."""

    tree: Derivation | None
    clause: Clause
    start: int
    end: int
    caption: str
