"""An expression where an instruction belongs: in other languages `pop(xs)` changes `xs`."""

from __future__ import annotations

from lingua_core.syntax.recovery.idioms.control import ANY_EFFECT
from lingua_core.syntax.recovery.idioms.site import FURTHEST, Site, brief, write
from lingua_core.syntax.recovery.recognizer import Recognizer, fits
from lingua_core.syntax.recovery.repairs import Change, Idiom

_AFTER_AN_INSTRUCTION = (";", "od", "fi", "else", "end", "end-program")
# For each operation that makes a changed copy: the tokens around the variable that it copies, and which end has them.
_COPYING = {
    "pop": (("(", "NAME", ")"), "start"),
    "add-to-arr": (("NAME", "new"), "start"),
    "change-arr": (("NAME", "at"), "start"),
    "change-rec": (("NAME", "at"), "start"),
    "push": (("on", "NAME", "ee"), "end"),
    "add-atr": (("to", "NAME", "ee"), "end"),
    "remove-atr": (("from", "NAME", "ee"), "end"),
}


def unused_value(site: Site, head: int) -> Idiom | None:
    stop = _expression_stop(site, head)
    # A name with its selectors is a target whose `:=` is still to come, or a call.
    if stop is None or (site.kind(head) == "NAME" and site.operand_stop(head) == stop):
        return None
    after = stop + (site.kind(stop) == ";")
    if site.admits("push", head) or site.reads(after, "end", "fun") or site.kind(after) == "endfun":
        return None  # it may be the result of a function
    shown, statement = site.quote(head, stop), (head, stop)
    if (variable := _copied(site, head, stop)) is None:
        return site.idiom(is_no_instruction(shown), statement, Change(head, stop, "skip"))
    meant = f"{variable} := {site.source(head, stop)}"
    message = f"`{site.word(head)}` makes a new value, and changes no variable: write `{brief(meant)}`"
    fix = write(meant, site.before(head, f"{variable} := "))
    return site.idiom(message, statement, Change(head, stop, ANY_EFFECT), fix=fix)


def is_no_instruction(shown: str) -> str:
    return f"`{shown}` is a value, not an instruction: assign it to a variable with `:=`"


def _expression_stop(site: Site, head: int) -> int | None:
    """Of the expression that is all of the statement at `head`."""
    recognizer, stop = Recognizer([], {}, []), head
    before = site.stack_at(head)
    stack = recognizer.shift_all(before, ("NAME", ":=")) or recognizer.shift_all(before, (";", "NAME", ":="))
    while stack is not None and site.is_written(stop) and stop < head + FURTHEST:
        ends = site.kind(stop) in _AFTER_AN_INSTRUCTION or (stop > head and site.opens_line(stop))
        if ends and fits(stack, ";"):
            return stop
        stack, stop = recognizer.shift(stack, site.kind(stop)), stop + 1
    return None


def _copied(site: Site, head: int, stop: int) -> str | None:
    if site.kind(head) not in _COPYING or site.kind(stop - 1) not in ("ee", ")") or site.find(("=", "<>"), head, stop):
        return None
    kinds, side = _COPYING[site.kind(head)]
    first = head + 1 if side == "start" else stop - len(kinds)
    return site.token(first + kinds.index("NAME")).source if site.reads(first, *kinds) else None
