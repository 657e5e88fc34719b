"""A frame's state as a tree of texts, which unfolds on demand."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from lingua_core.debugger.evaluation import Watch
from lingua_core.debugger.moments import Frame
from lingua_core.debugger.programs import Debuggee
from lingua_core.diagnostics.diagnostic import printable, shorten
from lingua_core.semantics.bodies import Body, as_type
from lingua_core.semantics.composites import Composite, Record, body_of, show
from lingua_core.semantics.errors import AbstractError
from lingua_core.semantics.interpreter import RESULT_NAME
from lingua_core.semantics.sequences import Sequence
from lingua_core.semantics.state import CALLEE, RESULT, Procedure, State, TypeConstant, Variable, find
from lingua_core.semantics.transfers import Transfer
from lingua_core.syntax.printing.spelling import colloquial

NO_VALUE = "Ω (no value yet)"
_ROOM = 120
_LONGEST_YOKE = 300


class Entry(NamedTuple):
    """One line of the tree. `parts(start, count)` gives some of the `size` lines inside it."""

    name: str
    value: str
    type: str = ""
    expression: str = ""  # that gives this value, if there is one
    size: int = 0
    parts: Callable[[int, int], list[Entry]] | None = None
    is_indexed: bool = False


def variables_of(frame: Frame) -> Entry:
    entries = [_variable_entry(*pair) for pair in frame.variables.items()]
    if RESULT in frame.state:
        entries.append(entry_of(RESULT_NAME, frame.state[RESULT], RESULT_NAME))
    return _folder("Variables", "", entries)


def rest_of_state(frame: Frame, program: Debuggee) -> Entry:
    types = []
    procedures = []
    for name, bound in _visible(frame.state).items():
        if isinstance(bound, TypeConstant):
            types.append(Entry(name, _type_text(*bound.type)))
        else:
            declaration = bound.declaration
            heading = program.parsed.text[declaration.start : declaration.parameters.end]
            procedures.append(Entry(name, printable(shorten(" ".join(heading.split()), _LONGEST_YOKE))))
    halt = frame.fault.halt if frame.fault else None
    register = f"'{halt.code}'" if isinstance(halt, AbstractError) else "'OK'"
    folders = [_folder(name, _names(inner), inner) for name, inner in (("types", types), ("procedures", procedures))]
    return _folder("Rest of the state", "", [*folders, Entry("error register", register)])


def entry_of(name: str, value: Composite | None, expression: str, room: int = _ROOM) -> Entry:
    if value is None:
        return Entry(name, NO_VALUE)
    entry = Entry(name, printable(show(value, room)), as_type(body_of(value)), expression)
    if isinstance(value, Record):

        def attributes(start: int, count: int) -> list[Entry]:
            pairs = list(value.attributes.items())[start : start + count]
            return [entry_of(name, inner, expression and f"{expression}.({name})") for name, inner in pairs]

        return entry._replace(size=len(value.attributes), parts=attributes)
    if isinstance(value, Sequence):
        array = expression if value.body.kind == "array" else ""

        def elements(start: int, count: int) -> list[Entry]:
            numbered = enumerate(value.part(start, count), start + 1)
            return [entry_of(f"[{index}]", inner, array and f"{array}.[{index}]") for index, inner in numbered]

        return entry._replace(size=value.length, parts=elements, is_indexed=True)
    return entry


def evaluated(watch: Watch, frame: Frame, steps: int, room: int) -> Entry:
    """A variable by itself shows its yoke too, and may be Ω."""
    variable = frame.variables.get(watch.name)
    if variable is None or (watch.name == RESULT_NAME and RESULT in frame.state):
        return entry_of(watch.text, watch.value(frame.state, steps), f"({watch.text})", room)
    return _variable_entry(watch.name, variable, room)


def _variable_entry(name: str, variable: Variable, room: int = _ROOM) -> Entry:
    return entry_of(name, variable.value, name, room)._replace(type=_type_text(variable.body, variable.yoke))


def yoke_text(yoke: Transfer) -> str:
    """With the values that its names had when it was made."""
    given = ", ".join(f"{name} = {show(value)}" for name, value in yoke.captured.items())
    return shorten(colloquial(yoke.term, "transfer"), _LONGEST_YOKE) + (f" (where {given})" if given else "")


def _type_text(body: Body, yoke: Transfer | None) -> str:
    return printable(as_type(body) + ("" if yoke is None else f" with {yoke_text(yoke)}"))


def _visible(state: State) -> dict[str, TypeConstant | Procedure]:
    scopes = [state]
    while CALLEE in scopes[-1]:
        scopes.append(scopes[-1][CALLEE].home)
    found = {
        name: find(state, name)
        for scope in reversed(scopes)
        for name, bound in scope.items()
        if _is_declared(name, bound)
    }
    return {name: bound for name, bound in found.items() if _is_declared(name, bound)}


def _is_declared(name: str, bound: object) -> bool:
    return name != CALLEE and isinstance(bound, TypeConstant | Procedure)


def _folder(name: str, value: str, entries: list[Entry]) -> Entry:
    return Entry(name, value, size=len(entries), parts=lambda start, count: entries[start : start + count])


def _names(entries: list[Entry]) -> str:
    return shorten(", ".join(entry.name for entry in entries), _ROOM) or "none"
