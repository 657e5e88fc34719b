"""Runs the subject on given arguments, and notices when a run comes back to a state that it has been in."""

from __future__ import annotations

from typing import Any, Literal, NamedTuple

from lingua_core.prover.budget import Budget
from lingua_core.prover.results import ENDLESS, Failure, Place
from lingua_core.prover.trials.data import Datum, composite, spelt
from lingua_core.semantics.bodies import Body
from lingua_core.semantics.composites import body_of, equal, show
from lingua_core.semantics.errors import AbstractError, Halt, Stopped
from lingua_core.semantics.interpreter import Interpreter
from lingua_core.semantics.invocation import Invocation, declare_routines
from lingua_core.semantics.meter import Meter
from lingua_core.semantics.observer import Denotation, Observer
from lingua_core.semantics.standalone import Snippet
from lingua_core.semantics.state import CALLEE, State, Variable
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.items import (
    AnyItem,
    Conditional,
    File,
    Loop,
    ProcedureDeclaration,
    Routine,
)

Ending = Literal["clean", "refused", "error", "overflow", "endless", "unfinished"]
_STEPS_A_RUN = 200
_STEPS_A_STEP = 5
_DEEPEST = 10_000
_MOST_CALLS_KEPT = 6
Snapshot = list[tuple[str, Any, Any]]


class Run(NamedTuple):
    """`refused` is the position of the argument whose yoke does not hold, if that is the `ending`."""

    ending: Ending
    halt: Halt | None = None
    refused: int = 0


class CameBack(Halt):
    def __init__(self, node: Node, message: str) -> None:
        super().__init__(node)
        self.message = message


def _snapshot(state: State) -> Snapshot:
    return [(name, each.value, each.yoke) for name, each in state.items() if type(each) is Variable]


def _same_value(one: Any, other: Any) -> bool:
    if one is None or other is None or type(one) is int:
        return type(one) is type(other) and one == other
    return body_of(one).shape is body_of(other).shape and equal(one, other)


def _values(snapshot: Snapshot) -> str:
    shown = [f"{name} is {show(value, 30)}" for name, value, _ in snapshot if value is not None]
    return f": {', '.join(shown[:4])}{', …' * (len(shown) > 4)}" if shown else ""


class _Watch(Observer):
    """Keeps the state of round 1, 2, 4, 8…, and compares each later one with the last that it kept (Brent's way)."""

    def __init__(self) -> None:
        self.entered = False
        self._loops: list[list[Any]] = []
        self._calls: list[tuple[object, Snapshot]] = []

    def item(self, item: AnyItem, action: Denotation) -> Denotation:
        def loop(state: State) -> None:
            self._loops.append([0, None])
            try:
                action(state)
            finally:
                self._loops.pop()

        return loop if isinstance(item, Loop) else action

    def condition(self, item: Conditional | Loop, test: Denotation) -> Denotation:
        def watched(state: State) -> Any:
            rounds, kept = memory = self._loops[-1]
            if kept is not None:
                for name, value, yoke in kept:
                    if not _same_value(value, state[name].value) or yoke is not state[name].yoke:
                        break
                else:
                    raise CameBack(item.opener, f"this loop comes back to a state that it has been in{_values(kept)}")
            memory[:] = rounds + 1, kept if rounds & (rounds + 1) else _snapshot(state)
            return test(state)

        return watched if isinstance(item, Loop) and item.decreases is None else test

    def body(self, routine: Routine, run: Denotation) -> Denotation:
        def watched(state: State) -> Any:
            self.entered, calls, now = True, self._calls, _snapshot(state)
            if calls:
                callee, kept = calls[(1 << len(calls).bit_length() - 1) - 1]
                if callee is state[CALLEE] and all(_same_value(a[1], b[1]) for a, b in zip(kept, now, strict=True)):
                    message = f"`{routine.name.text}` is called again with arguments that it is still working on"
                    raise CameBack(routine.name, message + _values(now))
            calls.append((state[CALLEE], now))
            try:
                return run(state)
            finally:
                calls.pop()

        return watched


class Runner:
    """Raises the `AbstractError` with which the file's declarations fail, if they do."""

    def __init__(self, root: File, routine: Routine | None, budget: Budget) -> None:
        self.bodies: list[Body] = []
        self._root, self._routine, self._budget = root, routine, budget
        self._watch = _Watch()
        self._interpreter = interpreter = Interpreter(Meter(max_depth=_DEEPEST), self._watch)
        if routine is not None:
            declare_routines(interpreter, root)
            self._invocation = Invocation(interpreter, interpreter.state[routine.name.text])
            self.bodies = self._invocation.formal_bodies()

    def run(self, arguments: list[Datum], steps: int) -> Run:
        interpreter = self._interpreter
        self._budget.spend(_STEPS_A_RUN)
        interpreter.meter.restart(steps)
        self._watch.entered = self._routine is None
        try:
            if self._routine is None:
                interpreter.state.clear()
                interpreter.run_file(self._root)
            else:
                self._invocation.call([composite(*pair) for pair in zip(self.bodies, arguments, strict=True)])
        except AbstractError as error:
            if self._routine is not None and self._invocation.refuses(error):
                return Run("refused", refused=self._invocation.refused_argument(error) or 0)
            return Run("overflow" if error.code == "overflow" else "error", error.with_traceback(None))
        except CameBack as halt:
            return Run("endless", halt.with_traceback(None))
        except Stopped:
            return Run("unfinished")
        finally:
            self._budget.spent += _STEPS_A_STEP * interpreter.meter.steps
        return Run("clean")

    def call_text(self, arguments: list[Datum]) -> str:
        if self._routine is None:
            return ""
        texts = [spelt(body, datum) for body, datum in zip(self.bodies, arguments, strict=True)]
        if isinstance(self._routine, ProcedureDeclaration):
            count = sum(not each.by_reference for each in self._routine.formals)
            groups = [
                f"{word} {', '.join(some)}" for word, some in (("val", texts[:count]), ("ref", texts[count:])) if some
            ]
            return f"{self._routine.name.text}({' '.join(groups)})"
        return f"{self._routine.name.text}({', '.join(texts)})"

    def failure(self, arguments: list[Datum], run: Run, steps: int) -> Failure | None:
        """Runs the very text that the user will paste, and gives nothing unless that ends in the same way."""
        halt, text = run.halt, self.call_text(arguments)
        assert isinstance(halt, AbstractError | CameBack)
        code = halt.code if isinstance(halt, AbstractError) else ENDLESS
        if text and self._code_of(text, 2 * steps + 10 * len(text)) != code:
            return None
        places = [Place(call.start, call.end) for call in halt.calls[: -1 if text else None]]
        yoke = halt.yoke if isinstance(halt, AbstractError) else None
        node = halt.node or self._root
        calls = tuple(dict.fromkeys(places))[-_MOST_CALLS_KEPT:]
        return Failure(
            code, halt.message, Place(node.start, node.end), text, calls, Place(yoke.start, yoke.end) if yoke else None
        )

    def _code_of(self, text: str, steps: int) -> str | None:
        snippet = Snippet(text, is_call=True)
        try:
            if not snippet.errors:
                snippet.run(Interpreter(Meter(steps, max_depth=_DEEPEST), _Watch()), self._root)
        except Halt as halt:
            return halt.code if isinstance(halt, AbstractError) else ENDLESS if isinstance(halt, CameBack) else None
        return None
