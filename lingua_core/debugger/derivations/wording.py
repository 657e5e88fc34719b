"""From recorded visits to a derivation: outcomes as the paper writes them, and what was skipped or left out."""

from __future__ import annotations

from typing import Any

from lingua_core.debugger.derivations.tree import Derivation, Status
from lingua_core.debugger.derivations.visits import Phrasing, Visit
from lingua_core.diagnostics.diagnostic import plural, shorten
from lingua_core.semantics.bodies import as_type, coherent, in_paper_notation
from lingua_core.semantics.composites import Composite, body_of, show
from lingua_core.semantics.errors import AbstractError, Stopped
from lingua_core.semantics.notation import TT
from lingua_core.semantics.numbers import ONE
from lingua_core.semantics.quantifiers import whole_numbers
from lingua_core.semantics.state import Procedure, TypeConstant, Variable
from lingua_core.semantics.transfers import Transfer, Type
from lingua_core.syntax.printing.spelling import Concrete
from lingua_core.syntax.tree.concrete import Range, TransferSubject

_ROOM_IN_AN_OUTCOME = 80
_ROOM_IN_A_RESULT = 4_000
_LONGEST_REPEATED = 30  # a longer subject is written out once, and is `com` in the nodes below
_MOST_CHANGES = 6
_MOST_SKIPPED = 20


def derivation_of(visit: Visit, note: str = "") -> Derivation:
    phrasing = visit.phrasing
    clause = phrasing.clause
    node = Derivation(_status(visit), clause.function, phrasing.spell(), _argument(visit), clause=clause.name)
    node = node._replace(parts=tuple(_parts(visit)), note="; ".join(filter(None, [note, *_notes(visit)])))
    if node.status == "stopped":
        return node._replace(outcome="?", result="?")
    outcome = _outcome(visit)
    node = node._replace(outcome=outcome, result=outcome, reason=visit.deciding_line().text)
    if isinstance(visit.halt, AbstractError):
        return node._replace(error=visit.halt.code)
    if isinstance(visit.value, Composite):
        return node._replace(result=show(visit.value, _ROOM_IN_A_RESULT), body=as_type(body_of(visit.value)))
    return node


def _status(visit: Visit) -> Status:
    if visit.halt is not None and not isinstance(visit.halt, AbstractError):
        return "stopped"
    if visit.is_folded and visit.count:
        return "folded"
    return "evaluated" if visit.phrasing.clause.function.startswith("S") else "auxiliary"


def _notes(visit: Visit) -> list[str]:
    notes = []
    is_folded = visit.is_folded and visit.count > 0
    if is_folded:
        notes.append(f"folded: {plural(visit.rounds, 'round')}" if visit.phrasing.clause.name == "while" else "folded")
    halt = visit.halt
    # What went wrong is said once: at the deepest node that shows it.
    if halt is not None and not any(part.halt is not None for part in visit.parts[-1:]):
        if isinstance(halt, AbstractError) and halt is not visit.carried:
            notes.append(halt.message)
        elif isinstance(halt, Stopped):
            notes.append(f"cut: {halt.reason}")
    return notes


def _argument(visit: Visit) -> str:
    if visit.argument is not None:
        return _composite(visit.argument)
    if visit.carried is None:
        return "sta"
    error = f"'{visit.carried.code}'"
    return error if visit.phrasing.clause.head.endswith(".com") else f"(sta ◄ {error})"


def _parts(visit: Visit) -> list[Derivation]:
    parts: list[Derivation] = []
    is_whole = not visit.is_folded and not visit.is_cut and not isinstance(visit.halt, Stopped)
    waiting = list(filter(_is_written, visit.phrasing.expected())) if is_whole else []
    last_round = 0
    for part in visit.parts:
        if not _is_written(part.phrasing):
            continue
        if part.round > last_round + 1:
            parts.append(Derivation("cut", note=f"{plural(part.round - last_round - 1, 'round')} left out"))
        last_round = max(last_round, part.round)
        place = next((place for place, each in enumerate(waiting) if each.span == part.phrasing.span), None)
        if place is not None:
            parts += _skipped(waiting[:place])
            del waiting[: place + 1]
        node = derivation_of(part, _round_note(visit, part))
        if part.argument is not None and part.argument is visit.argument and len(node.argument) > _LONGEST_REPEATED:
            node = node._replace(argument="com")
        parts.append(node)
    parts += _skipped(waiting)
    if visit.is_cut and not visit.is_folded:
        parts.append(Derivation("cut", note="the rest is left out, as the derivation has reached its greatest size"))
    return parts + _tests_of_assignment(visit)


def _is_written(phrasing: Phrasing) -> bool:
    """The `value` that `record.price` implies is no phrase."""
    return not isinstance(phrasing.first, TransferSubject) or bool(phrasing.first.text)


def _skipped(phrasings: list[Phrasing]) -> list[Derivation]:
    shown = phrasings[:_MOST_SKIPPED]
    found = [Derivation("skipped", each.clause.function, each.spell(), clause=each.clause.name) for each in shown]
    if len(phrasings) > len(shown):
        found.append(Derivation("cut", note=f"{len(phrasings) - len(shown):,} more are skipped"))
    return found


def _round_note(parent: Visit, part: Visit) -> str:
    term = parent.phrasing.first
    if not part.round:
        return ""
    if isinstance(term, Range):
        low, high = [bound.value for bound in parent.parts[:2]]
        return f"for {term.name.text} = {show(whole_numbers(low, high).start + (part.round - 1) * ONE)}"
    if parent.phrasing.clause.name != "while":
        return f"element {part.round:,}"
    return f"round {part.round:,}" if part.phrasing.clause.function == "Sin" else ""


def _tests_of_assignment(visit: Visit) -> list[Derivation]:
    """The yoke TT, which the interpreter need not apply, and the test of coherence."""
    former = visit.former
    if former is None or not visit.parts or visit.last_failed or visit.is_cut or isinstance(visit.halt, Stopped):
        return []
    value = visit.parts[0].value
    tests = []
    if former.yoke is None:
        tests.append(Derivation("auxiliary", "TT", f"TT.{_composite(value)}", outcome=TT, result="true"))
    bodies = [in_paper_notation(body, _ROOM_IN_AN_OUTCOME) for body in (body_of(value), former.body)]
    holds = coherent(body_of(value), former.body)
    test = Derivation("auxiliary", "coherent", " coherent ".join(bodies), outcome=_datum(holds), result=show(holds))
    return [*tests, test]


def _outcome(visit: Visit) -> str:
    error = f"'{visit.halt.code}'" if isinstance(visit.halt, AbstractError) else None
    if visit.changes is None:
        return error or _bound(visit.value)
    shown = [f"{name}/{_bound(bound)}" for name, bound in visit.changes[:_MOST_CHANGES]]
    if len(visit.changes) > _MOST_CHANGES:
        shown.append("…")
    state = "loc" if visit.phrasing.clause.name == "pass-in" and not error else "sta"
    if shown:
        state += f"[{', '.join(shown)}]"
    return f"{state} ◄ {error}" if error else state


def _bound(thing: Any) -> str:
    """Whatever a phrase can give, or a name can stand for."""
    if isinstance(thing, Variable):
        if thing.value is None:
            return f"(Ω, {_bound(Type(thing.body, thing.yoke))})"
        return f"({_composite(thing.value)}, {_bound(thing.yoke)})"
    if isinstance(thing, TypeConstant):
        return _bound(thing.type)
    if isinstance(thing, Type):
        return f"({in_paper_notation(thing.body, _ROOM_IN_AN_OUTCOME)}, {_bound(thing.yoke)})"
    if isinstance(thing, Procedure):
        return f"the {thing.kind}"
    if isinstance(thing, Transfer):
        text = f"Stre.[{shorten(Concrete().spell(thing.term, 'transfer'), _ROOM_IN_AN_OUTCOME)}]"
        fixed = ", ".join(f"{name} = {show(value, 30)}" for name, value in thing.captured.items())
        return f"{text} with {shorten(fixed)}" if fixed else text
    return "TT" if thing is None else _composite(thing)


def _datum(value: Composite) -> str:
    if isinstance(value, bool):
        return "tt" if value else "ff"
    return show(value, _ROOM_IN_AN_OUTCOME)


def _composite(value: Composite) -> str:
    return f"({_datum(value)}, {in_paper_notation(body_of(value), _ROOM_IN_AN_OUTCOME)})"
