"""What the checker knows of a place, as the lines of a hover."""

from __future__ import annotations

import re
from collections.abc import Sequence

from lingua_core.checker.intervals.deciding import FAILS
from lingua_core.checker.intervals.descriptions import what_is_known
from lingua_core.checker.intervals.facts import Fact, anything, options_of
from lingua_core.checker.intervals.flow import UNSET, Yoke
from lingua_core.checker.intervals.yokes import spell_yoke
from lingua_core.checker.notes import Notes, Use
from lingua_core.diagnostics.diagnostic import shorten
from lingua_core.ide.context.cursor import comment_above
from lingua_core.ide.teaching.layout import HoverLine
from lingua_core.semantics.bodies import SIMPLE_BODIES, as_type, in_paper_notation
from lingua_core.syntax.document import Parse
from lingua_core.syntax.printing.formatter import flat_text
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.items import Precondition, Routine

WIDEST = 240
_MOST_VERDICTS = 4
_MOST_CLAUSES = 3
_OR = "; or, on another path, "
_PASSED = re.compile("(?<=has passed )`(.*)`")
_CLAUSES = re.compile(", and (?=the yoke is `)")


class Remarks:
    """The `lines` of a hover that are about one place. Each method adds some, unless they would repeat others."""

    def __init__(self, parsed: Parse, notes: Notes) -> None:
        self._parsed = parsed
        self._notes = notes
        self.lines: list[HoverLine] = []
        self._judged: list[Node] = []

    def say(self, message: str, brief: str | None = None) -> None:
        self.lines.append(HoverLine("message", message, brief))

    def code(self, text: str) -> None:
        self.lines.append(HoverLine("code", shorten(text, WIDEST)))

    def comment(self, node: Node) -> None:
        if comment := comment_above(self._parsed, node):
            self.lines.append(HoverLine("comment", shorten(comment, 400)))

    def symbol(self, use: Use, heading: str) -> None:
        symbol = use.symbol
        slot = use.slot
        self.code(heading)
        if symbol.role not in ("range", "result"):
            self.comment(symbol.name if symbol.is_parameter else symbol.declaration)
        if symbol.kind != "variable" and isinstance(symbol.declaration, Routine):
            self.contract(symbol.declaration)
        if symbol.summary is not None:
            self._result(symbol.summary.result)
        elif slot is not None and slot.initialization == UNSET:
            self.say("Value: Ω (none yet)")
            self.body(slot.fact)
        else:
            self.fact(anything(symbol.type.body) if slot is None else slot.fact)
        if symbol.kind in ("variable", "type") and symbol.role != "range":
            self.yoke(symbol.type.yoke if slot is None else slot.yoke, shown=shorten(heading, WIDEST))

    def contract(self, routine: Routine) -> None:
        for clause in routine.contract[:_MOST_CLAUSES]:
            noun = "Precondition" if isinstance(clause, Precondition) else "Postcondition"
            self.say(f"{noun}: `{shorten(flat_text(clause.condition), WIDEST // 2)}`")
        if len(routine.contract) > _MOST_CLAUSES:
            self.say(f"Its contract has {len(routine.contract) - _MOST_CLAUSES} more.")

    def fact(self, fact: Fact) -> None:
        if known := what_is_known(fact):
            self.say(f"Value: {shorten(known, WIDEST)}")
        self.body(fact)

    def _result(self, fact: Fact) -> None:
        if known := what_is_known(fact):
            self.say(f"Result: {shorten(known, WIDEST)}")
        self.body(fact, "Body of the result")

    def body(self, fact: Fact, noun: str = "Body") -> None:
        bodies = [option.body for option in options_of(fact) if option.body is not None]
        room = 150 // max(1, len(bodies))
        if len(bodies) == 1 and bodies[0].kind not in SIMPLE_BODIES and self._has_shown(as_type(bodies[0], room)):
            self.say(f"{noun}, in the paper: `{in_paper_notation(bodies[0], room)}`")
        elif bodies:
            as_types = [f"`{as_type(body, room)}`" for body in bodies]
            in_paper = [f"`{as_type(body, room)}`, in the paper `{in_paper_notation(body, room)}`" for body in bodies]
            self.say(f"{noun}: {_OR.join(in_paper)}", brief=f"{noun}: {_OR.join(as_types)}")

    def yoke(self, yoke: Yoke | None, shown: str = "") -> None:
        """Unless the declaration that is `shown` ends with it."""
        if yoke is None:
            self.say("Yoke: none (TT)")
        elif yoke.term is not None:
            spelt = spell_yoke(yoke, WIDEST)
            if not shown.removesuffix(" tel").removesuffix(" tes").endswith(f" with {spelt}"):
                self.say(f"Yoke: `{spelt}`")

    def verdicts(self, places: Sequence[Node]) -> None:
        places = [place for place in dict.fromkeys(places) if place not in self._judged]
        self._judged += places
        decisions = [each for place in places for each in self._notes.decisions.get(place, {}).values()]
        for decision in decisions[:_MOST_VERDICTS]:
            reason = shorten(decision.reason(), WIDEST)
            verdict = decision.verdict.capitalize()
            if decision.verdict == FAILS:
                self.say(f"{verdict}: {reason}")
                continue
            news = ", and ".join(clause for clause in _CLAUSES.split(reason) if not self._has_said(clause))
            news = _PASSED.sub(lambda found: "that yoke" if self._has_shown(found[1]) else found[0], news)
            brief = f"{verdict}: {decision.claim}"
            self.say(f"{brief} ({news})" if news else brief, brief)

    def _has_shown(self, code: str) -> bool:
        return any(code in line.text for line in self.lines)

    def _has_said(self, clause: str) -> bool:
        subject, _, said = clause.partition(" is ")
        if subject == "the yoke":
            return self._has_shown(said.strip("`"))
        return subject == "the value" and HoverLine("message", f"Value: {said}") in self.lines
