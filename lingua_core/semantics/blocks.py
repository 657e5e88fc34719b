"""The denotations of items in a row, and of the handlers among them (§4.2, §4.6).

A state that carries an error is a raised `AbstractError`: it passes over every item up to a handler.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from lingua_core.semantics.applications import refuse
from lingua_core.semantics.errors import AbstractError, Halt
from lingua_core.semantics.instructions import Action
from lingua_core.semantics.meter import Meter
from lingua_core.semantics.notation import Clause, Line, let, loads, otherwise, passes, ruling, tested
from lingua_core.semantics.observer import Denotation, Observer
from lingua_core.semantics.state import State
from lingua_core.syntax.tree.base import Item, Node
from lingua_core.syntax.tree.items import AnyItem, ErrorHandler, Multiprocedure, Routine
from lingua_core.syntax.tree.shapes import inner_items

Handler = Callable[[State, AbstractError | None], AbstractError | None]
Step = tuple[int, Action, AnyItem | None]  # what an item costs, its denotation, and the item
_TOKENS_PER_STEP = 32


class Stretch(NamedTuple):
    """The items up to a handler, and that handler."""

    items: Action
    handler: Handler


SEQUENCE = Clause(
    ";",
    "Sin.[ins-1 ; … ; ins-n].sta",
    "Runs instructions one after another. Each but `if-error` passes an error on.",
    ruling("§4.2"),
    (otherwise("(Sin.[ins-1] ● … ● Sin.[ins-n]).sta"),),
)
PREAMBLE = Clause(
    ";",
    "Spre.[pam-1 ; … ; pam-n].sta",
    "Makes declarations in turn. For each, `Spre` is `Svd`, `Std`, `Sipd`, `Smpd`, `Sfpd`, or `Sin` of `skip`.",
    "§4.6",
    (otherwise("(Spre.[pam-1] ● … ● Spre.[pam-n]).sta"),),
)
PROGRAM = Clause(
    "begin-program",
    "Spr.[begin-program pam ; ins end-program].sta",
    "Makes the declarations of the preamble, and then runs the instructions.",
    "§4.6",
    (otherwise("(Spre.[pam] ● Sin.[ins]).sta"),),
)


def cost_of(node: Node) -> int:
    """One step, and more for a long phrase. The items inside it pay for themselves."""
    if isinstance(node, Routine | Multiprocedure):
        return 1
    if isinstance(node, Item):
        return 1 + (node.size - sum(inner.size + 1 for inner in inner_items(node))) // _TOKENS_PER_STEP
    return 1 + len(node.tokens()) // _TOKENS_PER_STEP


def denote_sequence(steps: list[Step], meter: Meter, result: Denotation | None = None) -> Denotation:
    """Of items among which there is no handler. In a function, the `result` follows them."""

    def run(state: State) -> Any:
        try:
            for cost, action, item in steps:  # noqa: B007 (the handler reads `item`)
                meter.fuel -= cost
                if meter.fuel < 0:
                    meter.refill()
                action(state)
        except Halt as halt:
            halt.node = halt.node or item
            raise
        return None if result is None else result(state)

    return run


def denote_stretches(stretches: list[Stretch], rest: Action, meter: Meter, is_watched: bool) -> Denotation:
    """An error leaves its stretch for the handler after it. The state may carry one from the start."""

    def run(state: State, error: AbstractError | None = None) -> None:
        meter.fuel -= len(stretches)
        for items, handler in stretches:
            try:
                if error is None:
                    items(state)
            except AbstractError as raised:
                error = raised.with_traceback(None)
            if error is not None or is_watched:
                meter.held.append(error and error.kept)
                try:
                    error = handler(state, error)
                finally:
                    meter.held.pop()
        if error is not None:
            raise error
        rest(state)

    return run


HANDLER = Clause(
    "if-error",
    "Sin.[if-error dae then ins fi].sta",
    "If the state's error is the word that the expression gives, clears it and runs the instruction.",
    f"{ruling('§4.2')}, as is the word `if-error`",
    (
        Line("clean", "not is-error.sta", "sta"),
        let("com = Sde.[dae].(sta ◄ 'OK')"),
        passes("com : Error", "sta ◄ com", "Sde"),
        loads("body.com ≠ ('word')", "word-expected"),
        tested("com = (error.sta, ('word'))", "Sin.[ins].(sta ◄ 'OK')", True),
        otherwise("sta"),
    ),
)


def denote_handler(item: ErrorHandler, word: Denotation, block: Action, observer: Observer) -> Handler:
    def names_the_error(state: State, error: AbstractError | None) -> bool:
        if error is None:
            return False
        caught = word(state)
        if type(caught) is not str:
            refuse("word", caught, item.word, "`if-error`")
        return bool(caught == error.code)

    catches = observer.handler(item, names_the_error)

    def handle(state: State, error: AbstractError | None) -> AbstractError | None:
        try:
            if not catches(state, error):
                return error
            block(state)
        except AbstractError as raised:
            return raised.with_traceback(None)
        return None

    return observer.handling(item, handle)
