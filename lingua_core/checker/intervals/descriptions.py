"""Facts in words, for messages and hover."""

from __future__ import annotations

from lingua_core.checker.intervals.facts import (
    LARGEST,
    Either,
    Fact,
    Number,
    RecordFact,
    SequenceFact,
    Truth,
    Word,
    least_length,
)
from lingua_core.diagnostics.diagnostic import plural
from lingua_core.semantics.composites import MAX_LENGTH, Composite, Record, show
from lingua_core.semantics.numbers import ONE, show_number
from lingua_core.semantics.sequences import Sequence

_UNBOUNDED = LARGEST // 10**10  # what is left of "no bound" after some arithmetic is no news either
_MOST_ATTRIBUTES = 4


def constant_of(fact: Fact) -> Composite | None:
    if isinstance(fact, Number):
        return fact.low if fact.low == fact.high else None
    if isinstance(fact, Truth):
        return fact.value
    if isinstance(fact, Word):
        return fact.text
    if isinstance(fact, SequenceFact) and fact.items is not None:
        items = [constant_of(item) for item in fact.items]
        return None if None in items else Sequence(fact.body, items)
    if isinstance(fact, RecordFact) and len(fact.known) == len(fact.body.attributes):
        known = {name: value for name in fact.body.attributes if (value := constant_of(fact.known[name])) is not None}
        return Record(fact.body, known) if len(known) == len(fact.known) else None
    return None


def describe(fact: Fact) -> str:
    return what_is_known(fact) or "not known"


def what_is_known(fact: Fact) -> str:
    """What a fact says beyond its body; "" if nothing."""
    if (constant := constant_of(fact)) is not None:
        return show(constant) if isinstance(constant, int) else f"`{show(constant)}`"
    if isinstance(fact, Number):
        bounds = _bounds(fact)
        return "a whole number" if fact.whole and not bounds else bounds
    if isinstance(fact, Word):
        length = _length(fact, "letter")
        return f"a word of {length}" if length else ""
    if isinstance(fact, SequenceFact):
        return _of_a_sequence(fact)
    if isinstance(fact, RecordFact):
        names = [name for name in fact.body.attributes if name in fact.known][:_MOST_ATTRIBUTES]
        parts = [f"{name} {said}" for name in names if (said := what_is_known(fact.known[name]))]
        return f"a record with {', '.join(parts)}" if parts else ""
    if isinstance(fact, Either) and all(options := [what_is_known(option) for option in fact.options]):
        return " or ".join(options)
    return ""


def _of_a_sequence(fact: SequenceFact) -> str:
    length = _length(fact, "element")
    each = what_is_known(fact.element) if fact.summary is not None and fact.longest else ""
    if not length and not each:
        return ""
    said = "an array" if fact.body.kind == "array" else "a list"
    if length:
        said += f" of {length}"
    if each:
        said += f", each {each}"
    return said


def _length(fact: SequenceFact | Word, noun: str) -> str:
    if fact.shortest == fact.longest:
        return plural(fact.longest, noun)
    if fact.longest < MAX_LENGTH // 2:
        return f"{fact.shortest} to {plural(fact.longest, noun)}"
    return f"at least {plural(fact.shortest, noun)}" if fact.shortest > least_length(fact.body) else ""


def _bounds(fact: Number) -> str:
    has_low = fact.low > -_UNBOUNDED
    has_high = fact.high < _UNBOUNDED
    is_above = _is_nudged(fact.low, 1)
    is_below = _is_nudged(fact.high, -1)
    if has_low and has_high and not is_above and not is_below:
        return f"from {show_number(fact.low)} to {show_number(fact.high)}"
    parts = []
    if has_low:
        parts.append(f"above {show_number(fact.low - 1)}" if is_above else f"at least {show_number(fact.low)}")
    if has_high:
        parts.append(f"below {show_number(fact.high + 1)}" if is_below else f"at most {show_number(fact.high)}")
    if fact.nonzero and fact.low < 0 < fact.high:
        parts.append("not 0")
    return " and ".join(parts)


def _is_nudged(bound: int, step: int) -> bool:
    """Whether a bound is the neighbour of a round number, as a strict comparison leaves it."""
    return (bound - step) % (ONE // 10**10) == 0
