"""The interface through which the prover reaches a solver: SMT-LIB text in, SMT-LIB text out."""

from __future__ import annotations

from collections.abc import Callable
from typing import Protocol

from lingua_core.prover.budget import Budget
from lingua_core.prover.solving.smtlib import Reply, read_reply

_STEPS_A_QUERY = 1_000
_MOST_SESSIONS = 5  # a context of Z3 takes 17 MB before it has done anything
_LARGEST_LIMIT = 2**31


class SolverRefusal(Exception):
    """The solver answered a command with an error."""


class Backend(Protocol):
    """One solver, with declarations and assertions of its own. It counts its steps as Z3's `:rlimit` does."""

    def execute(self, commands: str) -> str:
        """What the commands print. Raises `SolverRefusal`."""


class Engine:
    """What solving takes: steps to spend, and solvers. It keeps only those that were used last."""

    def __init__(self, budget: Budget, new_backend: Callable[[], Backend]) -> None:
        self.budget = budget
        self._new_backend = new_backend
        self._sessions: dict[object, Session] = {}

    def session(self, key: object, options: str) -> Session:
        """The session for this key. It is a new one at first, and again after others have pushed it out."""
        session = self._sessions.pop(key, None)
        if len(self._sessions) >= _MOST_SESSIONS:
            del self._sessions[next(iter(self._sessions))]
        self._sessions[key] = session or Session(self.budget, self._new_backend(), options)
        return self._sessions[key]

    def close(self) -> None:
        """Frees the solvers now. A kept error of some run may refer to the engine until the next collection."""
        self._sessions.clear()


class Session:
    """A dialogue with a fresh solver, since step counts drift in one that has done other work."""

    def __init__(self, budget: Budget, backend: Backend, options: str) -> None:
        self.defined: set[object] = set()  # what its user has declared to it
        self._budget = budget
        self._backend = backend
        self._counted = 0
        self.say(f"(set-option :memory_max_size 2048)(set-option :warning false){options}")

    def say(self, commands: str) -> list[Reply]:
        return read_reply(self._backend.execute(commands))

    def request(self, commands: str) -> list[Reply]:
        """Like `say`, for what the solver may refuse: then there are no replies."""
        try:
            return self.say(commands)
        except SolverRefusal:
            return []

    def decide(self, steps: int, cost: int = 1) -> Reply:
        """Whether the assertions are `sat`, `unsat` or `unknown`, within so many steps, each at this `cost`."""
        replies = self.request(f"(set-option :rlimit {min(steps, _LARGEST_LIMIT)})(check-sat)")
        match self.request("(set-option :rlimit 0)(get-info :rlimit)"):
            case [[":rlimit", str(count)]]:
                steps = int(count) - self._counted
                self._counted = int(count)
        self._budget.spent += cost * steps + _STEPS_A_QUERY
        return replies[0] if len(replies) == 1 else "unknown"
