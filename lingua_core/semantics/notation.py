"""Semantic clauses, in the paper's notation (§2.1): guarded lines, of which the first that holds decides.

Each clause stands beside the code that it describes. Each guarded line also says how a derivation recognizes, from
what the interpreter did, that this line decided.
"""

from __future__ import annotations

from typing import Literal, NamedTuple

ARROW = "➜"
ADDITION = "An addition to the paper"
TT = "(tt, ('Boolean'))"
FF = "(ff, ('Boolean'))"

# A part of a derivation: the one at this position, from 1; one with one of these functions or names; or any.
Part = int | str | None


class Line(NamedTuple):
    """A guard and its result. A local definition has no guard, and its text is in `result`."""

    kind: Literal["let", "carried", "clean", "passes", "raises", "tested", "yields", "otherwise"]
    guard: str
    result: str
    part: Part = None
    code: str = ""
    truth: bool = False

    @property
    def text(self) -> str:
        return f"let {self.result}" if self.kind == "let" else f"{self.guard} {ARROW} {self.result}"


class Clause(NamedTuple):
    """The meaning of one construct, such as `Sin.[ide := dae].sta`, or of one auxiliary function.

    `name` is what `lingua explain` calls it. Clauses that are written with the same word share their name.
    """

    name: str
    head: str
    meaning: str
    source: str
    lines: tuple[Line, ...]

    @property
    def function(self) -> str:
        return self.head.partition(".")[0]


def ruling(section: str) -> str:
    """The source of a clause for which the paper gives the syntax or the idea, but no clause."""
    return f"{section}; the clause is a ruling"


def let(definition: str) -> Line:
    return Line("let", "", definition)


def passes(guard: str, result: str, part: Part = None) -> Line:
    """It decides when that part ends in an error."""
    return Line("passes", guard, result, part)


def raises(guard: str, code: str, after: Part = None, *, each: str = "") -> Line:
    """It decides when an expression itself raises the error. `after` tells two lines with one code apart."""
    return Line("raises", guard, f"'{code}' {each}".rstrip(), after, code)


def loads(guard: str, code: str, after: Part = None) -> Line:
    """Like `raises`, for a construct that gives a state: the error is loaded into its register."""
    return Line("raises", guard, f"sta ◄ '{code}'", after, code)


def tested(guard: str, result: str, truth: bool) -> Line:
    """It decides when the construct's test gave this truth value."""
    return Line("tested", guard, result, truth=truth)


def yields(guard: str, result: str, truth: bool) -> Line:
    """It decides when the construct gives this truth value."""
    return Line("yields", guard, result, truth=truth)


def otherwise(result: str) -> Line:
    return Line("otherwise", "true", result)


# The first lines: what an expression, a transfer and an instruction make of an error that they are given.
STATE_ERROR = Line("carried", "is-error.sta", "error.sta")
SUBJECT_ERROR = Line("carried", "com : Error", "com")
TRANSPARENT = Line("carried", "is-error.sta", "sta")
