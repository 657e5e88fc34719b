"""Facts in words, for messages and hover."""

from __future__ import annotations

from lingua_core.checker.intervals.facts import LARGEST, Either, Fact, Number, RecordFact, SequenceFact, Truth, Word
from lingua_core.diagnostics.diagnostic import plural
from lingua_core.semantics.composites import MAX_LENGTH, Composite, Record, show
from lingua_core.semantics.numbers import ONE, show_number
from lingua_core.semantics.sequences import Sequence

_UNBOUNDED = LARGEST // 10**10  # what is left of "no bound" after some arithmetic is no news either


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
        return _range(fact) or "a whole number" * fact.whole
    if isinstance(fact, Word):
        length = _length(fact, "letter")
        return f"a word of {length}" if length else ""
    if isinstance(fact, SequenceFact):
        length = _length(fact, "element")
        each = what_is_known(fact.element) if fact.summary is not None and fact.longest else ""
        noun = "an array" if fact.body.kind == "array" else "a list"
        said = noun + (f" of {length}" if length else "") + (f", each {each}" if each else "")
        return said if length or each else ""
    if isinstance(fact, RecordFact):
        names = [name for name in fact.body.attributes if name in fact.known][:4]
        parts = [f"{name} {said}" for name in names if (said := what_is_known(fact.known[name]))]
        return f"a record with {', '.join(parts)}" if parts else ""
    if isinstance(fact, Either) and all(options := [what_is_known(option) for option in fact.options]):
        return " or ".join(options)
    return ""


def _length(fact: SequenceFact | Word, noun: str) -> str:
    if fact.shortest == fact.longest:
        return plural(fact.longest, noun)
    if fact.longest < MAX_LENGTH // 2:
        return f"{fact.shortest} to {plural(fact.longest, noun)}"
    return f"at least {plural(fact.shortest, noun)}" if fact.shortest > (fact.body.kind == "array") else ""


def _range(fact: Number) -> str:
    low = high = ""
    if fact.low > -_UNBOUNDED:
        low = f"above {show_number(fact.low - 1)}" if _is_nudged(fact.low, 1) else f"at least {show_number(fact.low)}"
    if fact.high < _UNBOUNDED:
        high = (
            f"below {show_number(fact.high + 1)}" if _is_nudged(fact.high, -1) else f"at most {show_number(fact.high)}"
        )
    if low.startswith("at") and high.startswith("at"):
        return f"from {show_number(fact.low)} to {show_number(fact.high)}"
    return " and ".join(filter(None, (low, high, "not 0" * (fact.nonzero and fact.low < 0 < fact.high))))


def _is_nudged(bound: int, step: int) -> bool:
    """Whether a bound is the neighbour of a round number, as a strict comparison leaves it."""
    return (bound - step) % (ONE // 10**10) == 0
