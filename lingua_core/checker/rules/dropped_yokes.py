"""The lint `yoke-dropped`: a type that is used in another loses its yoke, unless the new yoke says it again."""

from __future__ import annotations

from functools import reduce
from typing import NamedTuple

from lingua_core.checker.intervals.conjuncts import SUBJECT, part_of, statements
from lingua_core.checker.intervals.facts import UNKNOWN, Fact, RecordFact, SequenceFact
from lingua_core.checker.intervals.flow import UNKNOWN_YOKE, Yoke
from lingua_core.checker.intervals.yokes import YokeTest, spell_yoke
from lingua_core.checker.rules.context import BodyContext
from lingua_core.checker.symbols import KnownType
from lingua_core.syntax.tree.base import Node, Token
from lingua_core.syntax.tree.concrete import ValueTerm


class Dropped(NamedTuple):
    """The yoke of a named type, which the type around it does not keep."""

    yoke: Yoke
    place: Node
    path: tuple[str | None, ...]  # from the whole type: attributes and, for None, elements
    reason: str


def dropped(known: KnownType, place: Node, path: tuple[str | None, ...], reason: str) -> list[Dropped]:
    yoke = known.yoke
    return [Dropped(yoke, place, path, reason)] if yoke and yoke.term and yoke.term.kind != "true" else []


def warn_unless_restated(context: BodyContext, lost: list[Dropped], whole: KnownType) -> None:
    if whole.yoke == UNKNOWN_YOKE:
        return  # it has a fault, so what it was meant to say is not known
    stated = set(statements(whole.yoke.term) if whole.yoke and whole.yoke.term else ())
    clan = whole.clan
    for yoke, place, path, reason in lost:
        subject = reduce(part_of, path, SUBJECT)
        fact = reduce(_part, path, clan)
        conjuncts = [
            conjunct for conjunct in yoke.conjuncts.terms if not stated.issuperset(statements(conjunct, subject))
        ]
        if yoke.term is not None and not _follow(yoke, conjuncts, fact):
            owner = f" of `{place.text}`" if isinstance(place, Token) else ""
            message = f"the yoke `{spell_yoke(yoke)}`{owner} is not enforced here: {reason}"
            context.report("yoke-dropped", message, place, "warning", ((yoke.term, "this yoke is dropped"),))


def _part(fact: Fact, attribute: str | None) -> Fact:
    if attribute is None:
        return fact.element if isinstance(fact, SequenceFact) else UNKNOWN
    return fact.at(attribute) if isinstance(fact, RecordFact) and attribute in fact.body.attributes else UNKNOWN


def _follow(yoke: Yoke, conjuncts: list[ValueTerm], fact: Fact) -> bool:
    """Whether bounds show that the conjuncts hold, as `value > 5` does for `value > 0`."""
    test = YokeTest(yoke, fact)
    _, can_be_false = test.outcome(conjuncts, "`and`")
    return not can_be_false and not test.risks
