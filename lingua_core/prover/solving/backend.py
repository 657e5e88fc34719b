"""The interface through which the prover reaches a solver: SMT-LIB text in, SMT-LIB text out."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple, Protocol

from lingua_core.prover.budget import Budget
from lingua_core.prover.solving.smtlib import Reply, read_reply

_STEPS_A_QUERY = 1_000
_LARGEST_LIMIT = 2**31


class Refusal(Exception):
    """The solver answered a command with an error."""


class Backend(Protocol):
    """One solver, with declarations and assertions of its own. It counts its steps as Z3's `:rlimit` does."""

    def execute(self, commands: str) -> str:
        """What the commands print. Raises `Refusal`."""


class Engine(NamedTuple):
    """What solving takes: steps to spend, and a way to start a solver."""

    budget: Budget
    new_backend: Callable[[], Backend]


class Session:
    """A dialogue with a fresh solver, since step counts drift in one that has done other work."""

    def __init__(self, engine: Engine, options: str) -> None:
        self._budget = engine.budget
        self._backend = engine.new_backend()
        self._counted = 0
        self.say(f"(set-option :memory_max_size 2048)(set-option :warning false){options}")

    def say(self, commands: str) -> list[Reply]:
        return read_reply(self._backend.execute(commands))

    def request(self, commands: str) -> list[Reply]:
        """Like `say`, for what the solver may refuse: then there are no replies."""
        try:
            return self.say(commands)
        except Refusal:
            return []

    def decide(self, steps: int) -> Reply:
        """Whether the assertions are `sat`, `unsat` or `unknown`, within so many steps."""
        replies = self.request(f"(set-option :rlimit {min(steps, _LARGEST_LIMIT)})(check-sat)")
        match self.request("(set-option :rlimit 0)(get-info :rlimit)"):
            case [[":rlimit", str(count)]]:
                steps = int(count) - self._counted
                self._counted = int(count)
        self._budget.spent += steps + _STEPS_A_QUERY
        return replies[0] if len(replies) == 1 else "unknown"
