"""Deriving a phrase of a file, in a state that a run of the file really has."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple, cast
from weakref import WeakKeyDictionary

from lingua_core.debugger.derivations.starting import Bounds, Start
from lingua_core.debugger.derivations.tree import Derivation, Derived
from lingua_core.debugger.moments import Frame
from lingua_core.limits import DEFAULT_TRIAL_STEPS, EDITOR_RUN_BYTES
from lingua_core.semantics.blocks import HANDLER
from lingua_core.semantics.clauses.locating import Located, LocatedItems, LocatedTerm, locate
from lingua_core.semantics.errors import AbstractError, Halt, Stopped
from lingua_core.semantics.interpreter import Interpreter
from lingua_core.semantics.meter import Meter, never
from lingua_core.semantics.observer import Denotation, Observer, call_plainly
from lingua_core.semantics.scopes import LexicalScope
from lingua_core.semantics.state import State, copy_of
from lingua_core.semantics.transfers import Transfer
from lingua_core.syntax.document import Parse
from lingua_core.syntax.tree import items
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.concrete import Range, TypeTerm, ValueTerm
from lingua_core.syntax.tree.shapes import all_items

_NOT_REACHED = "No run gets here, so there is only the clause."


class _Arrival(Exception):
    """Ends a run that has come to the phrase that was sought. `derive` goes on from there."""

    def __init__(self, state: State, error: AbstractError | None, derive: Callable[[Start], Derivation]) -> None:
        self.state = copy_of(state)
        self.error = error
        self.derive = derive


class _Seeker(Observer):
    """Counts the visits to a phrase, and ends the run at one of them."""

    def __init__(self, located: Located, visit: int) -> None:
        self.visits = 0
        self._located = located
        self._target = located.target
        self._visit = visit
        self._yokes: dict[ValueTerm, bool] = {}
        self.watches_terms = isinstance(located.target, LocatedTerm)

    def _counting(self, action: Denotation, arrival: Callable[..., _Arrival]) -> Denotation:
        def run(*arguments: Any) -> Any:
            self.visits += 1
            if self.visits == self._visit:
                raise arrival(*arguments)
            return call_plainly(action, arguments)

        return run

    def item(self, item: items.AnyItem, action: Denotation) -> Denotation:
        target = self._target
        if not isinstance(target, LocatedItems) or item is not target.row[0]:
            return action
        return self._counting(action, lambda state, error=None: _Arrival(state, error, _deriver_of(self._located)))

    def handling(self, item: items.ErrorHandler, handle: Denotation) -> Denotation:
        return self.item(item, handle)

    def specification(self, clause: items.SpecificationClause, check: Denotation) -> Denotation:
        if clause is not self._target:
            return check
        return self._counting(check, lambda state: _Arrival(state, None, _deriver_of(self._located)))

    def _is_sought(self, term: Node, sort: str) -> bool:
        """Terms are made anew each time, so they are known by their tokens."""
        target = self._target
        if not isinstance(target, LocatedTerm) or target.sort != sort:
            return False
        # The terms of a literal lie inside one another and have one span, but their operands differ.
        ours = (term, *term.children)
        theirs = (target.term, *target.term.children)
        return len(ours) == len(theirs) and all(map(_have_one_span, ours, theirs))

    def term(self, term: ValueTerm, scope: LexicalScope, denotation: Denotation) -> Denotation:
        if not self._is_sought(term, scope.sort):
            return denotation

        def arrival(argument: Any) -> _Arrival:
            here = scope._replace(cells=scope.frozen_cells())
            if scope.sort == "transfer":
                return _Arrival({}, None, lambda start: start.part_of_transfer(term, here, argument))
            return _Arrival(
                argument, None, lambda start: start.data(term, in_condition=here.in_condition, cells=here.cells)
            )

        return self._counting(denotation, arrival)

    def type_term(self, term: TypeTerm, denotation: Denotation) -> Denotation:
        if not self._is_sought(term, "type"):
            return denotation
        return self._counting(denotation, lambda state: _Arrival(state, None, lambda start: start.type(term)))

    def yoke(self, enforce: Denotation) -> Denotation:
        def run(yoke: Transfer, *arguments: Any) -> None:
            if yoke.term not in self._yokes:
                self._yokes[yoke.term] = any(self._is_sought(node, "transfer") for node in yoke.term.walk())
            enforce(Transfer(yoke.term, yoke.captured, self) if self._yokes[yoke.term] else yoke, *arguments)

        return run if self.watches_terms else enforce


def _have_one_span(one: Node, other: Node) -> bool:
    return one.first is other.first and one.last is other.last


def _deriver_of(located: Located) -> Callable[[Start], Derivation]:
    """For a phrase that needs nothing but a state."""
    target = located.target
    if isinstance(target, LocatedItems):
        return lambda start: start.row(target.row, is_program=target.is_program)
    if not isinstance(target, LocatedTerm):
        return lambda start: start.specification(target, located.routine)
    if target.sort == "type":
        return lambda start: start.type(cast(TypeTerm, target.term))
    return lambda start: start.data(cast(ValueTerm, target.term), in_condition=target.held.is_condition)


def _interpreter(bounds: Bounds, observer: Observer) -> Interpreter:
    return Interpreter(Meter(bounds.steps, bounds.poll, max_bytes=EDITOR_RUN_BYTES), observer)


class Sought(NamedTuple):
    """What came of looking for a visit. `halt` is what ended the run before it, if anything did."""

    derived: Derived
    halt: Halt | None = None


def seek(parsed: Parse, located: Located, visit: int, bounds: Bounds) -> Sought:
    """Runs the file up to a visit to the phrase, which counts from 1, and derives the phrase there."""
    seeker = _Seeker(located, visit)
    interpreter = _interpreter(bounds, seeker)
    halt = None
    try:
        interpreter.run_file(parsed.root)
    except _Arrival as arrival:
        tree = arrival.derive(Start([parsed], arrival.state, bounds, arrival.error))
        which = "first visit" if visit == 1 else f"visit {visit:,}"
        return Sought(_derived(located, tree, f"In the state that the run has at its {which} here."))
    except Halt as raised:
        halt = raised.with_traceback(None)
    finally:
        interpreter.release()
    return Sought(_derived(located, None, _why_not(seeker.visits, halt)), halt)


def _why_not(visits: int, halt: Halt | None) -> str:
    times = "only once" if visits == 1 else f"only {visits:,} times"
    if isinstance(halt, Stopped):
        reach = f"got here {times}" if visits else "did not get here"
        return f"The run {reach} before it was stopped: {halt.reason}. So there is only the clause."
    if visits:
        return f"The run gets here {times}, so there is only the clause."
    if isinstance(halt, AbstractError):
        return f"No run gets here: the program ends with {halt.code}. So there is only the clause."
    return _NOT_REACHED


def _derived(located: Located, tree: Derivation | None, caption: str) -> Derived:
    return Derived(tree, located.clause, located.start, located.end, caption)


def at_visit(
    parsed: Parse,
    start: int,
    end: int,
    visit: int = 1,
    depth: int = 1,
    steps: int = DEFAULT_TRIAL_STEPS,
    poll: Callable[[], None] = never,
) -> Derived | None:
    """Of the smallest phrase around a span, in a run of the whole file. None if the span touches no phrase."""
    located = locate(parsed.root, start, end)
    if located is None:
        return None
    if parsed.errors:
        return _derived(located, None, "A program with a syntax error does not run, so there is only the clause.")
    return seek(parsed, located, visit, Bounds(depth, steps, poll)).derived


def at_stop(
    parsed: Parse,
    start: int,
    end: int,
    frame: Frame,
    depth: int = 1,
    steps: int = DEFAULT_TRIAL_STEPS,
    poll: Callable[[], None] = never,
) -> Derived | None:
    """Like `at_visit`, but in the state of a frame of a run of `parsed`, where that is a state for the phrase."""
    located = locate(parsed.root, start, end)
    if located is None:
        return None
    if located.routine is not frame.routine or not _needs_only_a_state(located):
        return at_visit(parsed, start, end, 1, depth, steps, poll)
    # At any other phrase, a reader who rests at an error wants to see how it arose, not that it is passed on.
    error = frame.fault.halt if frame.fault is not None and located.clause is HANDLER else None
    carried = error if isinstance(error, AbstractError) else None
    tree = _deriver_of(located)(Start([parsed], frame.state, Bounds(depth, steps, poll), carried))
    return _derived(located, tree, "In the state in which the run now rests.")


def _needs_only_a_state(located: Located) -> bool:
    """A declaration has been made already. A transfer needs a subject, a `post` a result, and a range its number."""
    target = located.target
    routine = located.routine
    if routine is not None:
        heading = [routine.parameters, *routine.postconditions]
        if any(part.start <= located.start and located.end <= part.end for part in heading):
            return False
    if isinstance(target, LocatedItems):
        return not any(item.declares for item in target.row)
    if not isinstance(target, LocatedTerm):
        return not isinstance(target, items.Decreases)
    ranges = [node for node in target.whole.walk() if isinstance(node, Range)]
    is_in_a_range = any(each.inner.start <= located.start and located.end <= each.inner.end for each in ranges)
    return target.sort != "transfer" and not is_in_a_range


class _Blame(Observer):
    """Notes, for each error, the innermost item that it leaves, and which visit to that item it is."""

    def __init__(self) -> None:
        self.origins: WeakKeyDictionary[AbstractError, tuple[items.AnyItem, int]] = WeakKeyDictionary()

    def item(self, item: items.AnyItem, action: Denotation) -> Denotation:
        visits = 0

        def run(state: State) -> None:
            nonlocal visits
            visits += 1
            visit = visits
            try:
                action(state)
            except AbstractError as error:
                self.origins.setdefault(error, (item, visit))
                raise

        return run

    def handling(self, item: items.ErrorHandler, handle: Denotation) -> Denotation:
        visits = 0

        def run(state: State, error: AbstractError | None) -> AbstractError | None:
            nonlocal visits
            visits += 1
            visit = visits
            left: AbstractError | None = handle(state, error)
            if left is not None:
                self.origins.setdefault(left, (item, visit))
            return left

        return run


def of_error(parsed: Parse, steps: int = DEFAULT_TRIAL_STEPS, poll: Callable[[], None] = never) -> Derived | None:
    """The derivation that ends in the error of the file's run, opened down to where it is raised; None without one."""
    if parsed.errors:
        return None
    blame = _Blame()
    bounds = Bounds(0, steps, poll, opens_failures=True)
    interpreter = _interpreter(bounds, blame)
    try:
        interpreter.run_file(parsed.root)
    except AbstractError as error:
        item, visit = blame.origins[error]
        code = error.code
    except Stopped:
        return None
    else:
        return None
    finally:
        interpreter.release()
    # Watched terms take more steps: no yoke remembers which elements it has tested.
    derived = seek(parsed, of_item(parsed.root, item), visit, bounds._replace(steps=10 * steps)).derived
    which = "first visit" if visit == 1 else f"visit {visit:,}"
    return derived._replace(caption=f"The run ends with {code}. This is its {which} here, in which that arises.")


def of_item(root: items.File, item: items.AnyItem) -> Located:
    routines = [each for each in all_items(root) if isinstance(each, items.Routine) and each is not item]
    around = [each for each in routines if each.start <= item.start and item.end <= each.end]
    return Located(LocatedItems([item]), around[-1] if around else None, item.start, item.end)


def on_line(parsed: Parse, line: int) -> Located | None:
    """The first item or clause of a specification that begins on a line, from 0; or else the innermost around it."""
    first = parsed.lines.starts[line]
    last = parsed.lines.line_end(line)
    around = None
    for item in all_items(parsed.root):
        if first <= item.start <= last:
            return of_item(parsed.root, item)
        if item.start < first < item.end:
            around = item
    tokens = [token for token in parsed.tokens if first <= token.start < last]
    if around is None or not tokens:
        return None
    found = locate(parsed.root, tokens[0].start, tokens[0].end)
    if found is not None and isinstance(found.target, items.SpecificationClause):
        return found
    if isinstance(around, items.BlockFunction | items.ExpressionFunction) and around.result.start <= last:
        return locate(parsed.root, around.result.start, around.result.end)
    return of_item(parsed.root, around)
