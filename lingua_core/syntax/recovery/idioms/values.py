"""An expression where an instruction belongs: in other languages `pop(xs)` changes `xs`."""

from __future__ import annotations

from lingua_core.syntax.parsing.table import AFTER_ITEM
from lingua_core.syntax.recovery.idioms.control import ANY_EFFECT
from lingua_core.syntax.recovery.idioms.site import FURTHEST, ErrorSite, brief, write
from lingua_core.syntax.recovery.recognizer import Recognizer, fits
from lingua_core.syntax.recovery.repairs import Idiom, Splice, begins_item

_AFTER_THE_EXPRESSION = AFTER_ITEM | {"endfun", ":="}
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


def unused_value(site: ErrorSite, head: int) -> Idiom | None:
    stop = _expression_stop(site, head)
    if stop is None or site.admits("push", head):  # there it may be all of a function
        return None
    shown = site.quote(head, stop)
    statement = (head, stop)
    after = site.past(stop, ";")
    if site.ends_function(after) and site.admits("return", head):
        message = f"a function with a body ends with `return`, its result and a type: `return {shown} as number`, say"
        return site.idiom(message, statement, Splice(head, head, "return"), Splice(stop, after, "as NAME"))
    if site.kind(head) == "NAME" and site.operand_stop(head) == stop:
        return None  # a target whose `:=` is still to come, or a call
    if site.kind(stop) == ":=":
        return site.idiom(cannot_be_assigned(shown), statement, Splice(head, stop, "NAME"))
    if (variable := _copied(site, head, stop)) is None:
        return site.idiom(is_no_instruction(shown), statement, Splice(head, stop, "skip"))
    meant = f"{variable} := {site.source(head, stop)}"
    message = f"`{site.word(head)}` makes a new value, and changes no variable: write `{brief(meant)}`"
    fix = write(meant, site.before(head, f"{variable} := "))
    return site.idiom(message, statement, Splice(head, stop, ANY_EFFECT), fix=fix)


def is_no_instruction(shown: str) -> str:
    return f"`{shown}` is a value, not an instruction: assign it to a variable with `:=`"


def cannot_be_assigned(shown: str) -> str:
    return f"`{shown}` cannot be assigned: only a variable can, or an element or attribute of one"


def _expression_stop(site: ErrorSite, head: int) -> int | None:
    """Of the expression that is all of the statement at `head`, or all before its `:=`."""
    recognizer = Recognizer(site.tokens, {}, [])
    stop = head
    before = site.stack_at(head)
    stack = recognizer.shift_all(before, ("NAME", ":=")) or recognizer.shift_all(before, (";", "NAME", ":="))
    while stack is not None and site.is_written(stop) and stop < head + FURTHEST:
        ends = site.kind(stop) in _AFTER_THE_EXPRESSION or (stop > head and site.opens_line(stop))
        if ends and fits(stack, ";"):
            return stop
        if stop > head and site.opens_line(stop) and begins_item(site.tokens, stop):
            return None
        stack = recognizer.shift(stack, recognizer.kind_at(stack, stop))
        stop = stop + 1
    return None


def _copied(site: ErrorSite, head: int, stop: int) -> str | None:
    if site.kind(head) not in _COPYING or site.kind(stop - 1) not in ("ee", ")") or site.find(("=", "<>"), head, stop):
        return None
    kinds, side = _COPYING[site.kind(head)]
    first = head + 1 if side == "start" else stop - len(kinds)
    return site.token(first + kinds.index("NAME")).source if site.reads(first, *kinds) else None
