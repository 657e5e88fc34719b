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
from lingua_core.ide.teaching.blocks import Block
from lingua_core.semantics.bodies import SIMPLE_BODIES, as_type, in_paper_notation
from lingua_core.syntax.document import Parse
from lingua_core.syntax.tree.base import Node

WIDEST = 240
_MOST_VERDICTS = 4
_PASSED = re.compile("(?<=has passed )`(.*)`")
_CLAUSES = re.compile(", and (?=the yoke is `)")


class Findings:
    def __init__(self, parsed: Parse, notes: Notes) -> None:
        self._parsed = parsed
        self._notes = notes
        self.blocks: list[Block] = []
        self._judged: list[Node] = []

    def say(self, message: str) -> None:
        self.blocks.append(Block("message", message))

    def code(self, text: str) -> None:
        self.blocks.append(Block("code", shorten(text, WIDEST)))

    def comment(self, node: Node) -> None:
        if comment := comment_above(self._parsed, node):
            self.blocks.append(Block("comment", shorten(comment, 400)))

    def symbol(self, use: Use, heading: str) -> None:
        symbol = use.symbol
        slot = use.slot
        self.code(heading)
        self.comment(symbol.name if symbol.is_parameter else symbol.declaration)
        if symbol.summary is not None:
            self.fact(symbol.summary.result, "Result")
        elif slot is not None and slot.initialization == UNSET:
            self.say("Value: Ω (none yet)")
            self.body(slot.fact)
        else:
            self.fact(anything(symbol.type.body) if slot is None else slot.fact)
        if symbol.kind in ("variable", "type"):
            self.yoke(symbol.type.yoke if slot is None else slot.yoke, shown=shorten(heading, WIDEST))

    def fact(self, fact: Fact, noun: str = "Value") -> None:
        if known := what_is_known(fact):
            self.say(f"{noun}: {shorten(known, WIDEST)}")
        self.body(fact, "Body" if noun == "Value" else "Body of the result")

    def body(self, fact: Fact, noun: str = "Body") -> None:
        bodies = [option.body for option in options_of(fact) if option.body is not None]
        room = 150 // max(1, len(bodies))
        if len(bodies) == 1 and bodies[0].kind not in SIMPLE_BODIES and self._has_shown(as_type(bodies[0], room)):
            self.say(f"{noun}, in the paper: `{in_paper_notation(bodies[0], room)}`")
        elif bodies:
            spelt = (f"`{as_type(body, room)}`, in the paper `{in_paper_notation(body, room)}`" for body in bodies)
            self.say(f"{noun}: " + "; or, on another path, ".join(spelt))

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
            if decision.verdict != FAILS:
                news = ", and ".join(clause for clause in _CLAUSES.split(reason) if not self._has_said(clause))
                news = _PASSED.sub(lambda found: "that yoke" if self._has_shown(found[1]) else found[0], news)
                reason = f"{decision.claim} ({news})" if news else decision.claim
            self.say(f"{decision.verdict.capitalize()}: {reason}")

    def _has_shown(self, code: str) -> bool:
        return any(code in block.text for block in self.blocks)

    def _has_said(self, clause: str) -> bool:
        subject, _, said = clause.partition(" is ")
        if subject == "the yoke":
            return self._has_shown(said.strip("`"))
        return subject == "the value" and Block("message", f"Value: {said}") in self.blocks
