"""Loops and jumps that Lingua does not have."""

from __future__ import annotations

from lingua_core.diagnostics.diagnostic import Edit, Fix
from lingua_core.syntax.recovery.idioms.blocks import body_at, continues, header_end, matching_end
from lingua_core.syntax.recovery.idioms.site import FURTHEST, ErrorSite, depth_change, write
from lingua_core.syntax.recovery.repairs import Idiom, Splice

ANY_EFFECT = "NAME := NAME"  # a stand-in after which the checker trusts no value
_ANY_LOOP = "while NAME do"
_ONLY_LOOP = "its only loop is `while … do … od`"
_ENDS_OF_FOR = ("od", "end", "done", "endfor", "end-for", "next")


def for_loop(site: ErrorSite, head: int) -> Idiom | None:
    stop = header_end(site, head)
    body = body_at(site, head, stop)
    after = _past_end_of_for(site, head, body.after) if body.after == body.stop else body.after
    if body.first < body.stop:
        splices = [Splice(head, body.first, _ANY_LOOP), Splice(body.stop, after, "od")]
    elif site.reads(body.first - 1, "do") and site.find(("od",), body.first, body.first + 400) is not None:
        splices = [Splice(head, body.first, _ANY_LOOP)]  # the text has no indentation to go by
    else:
        splices = [Splice(head, after, "skip")]
    way, note = _as_while(site, head + 1, stop)
    return site.idiom(f"Lingua has no `{site.word(head)}`: {way}", (head, head + 1), *splices, note=note)


def _past_end_of_for(site: ErrorSite, head: int, at: int) -> int:
    """The index after an optional `od`, `end for` or `next i`."""
    if site.word(at) not in _ENDS_OF_FOR or not continues(site, head, at) or site.kind(at + 1) in ("proc", "fun"):
        return at
    has_two_words = site.word(at) in ("end", "next") and site.is_wordy(at + 1) and not site.opens_line(at + 1)
    return at + 2 if has_two_words else at + 1


def _as_while(site: ErrorSite, first: int, stop: int) -> tuple[str, str]:
    """The loop to write for the header of a `for`, and a note."""
    if site.closing(first) == stop - 1:
        first = first + 1
        stop = stop - 1
    clauses = site.split(first, stop, ";")
    sign = site.find((":=", "=", "in", ":"), first, stop)
    if sign is None or sign == first:
        return _ONLY_LOOP, ""
    name = site.token(sign - 1).text
    step = "+ 1"
    if len(clauses) == 3:
        start = site.quote(sign + 1, clauses[0][1])
        test = site.quote(*clauses[1]).replace("!=", "<>")
        words = [site.word(at) for at in range(*clauses[2])]
        step = f"{next((word for word in words if word in ('-', '*', '/')), '+')} "
        step += words[-1] if "=" in words else "1"
    elif (to := site.find(("to", "downto"), sign, stop)) is not None:
        up = site.word(to) == "to"
        start = site.quote(sign + 1, to)
        test = f"{name} {'<=' if up else '>='} {site.quote(to + 1, stop)}"
        step = "+ 1" if up else "- 1"
    elif site.reads(sign + 1, "range", "(") and (limits := site.split(sign + 3, stop - 1, ",")):
        given = [site.quote(*limit) for limit in limits]
        start, end, stride = [*(["0"] if len(given) == 1 else []), *given, "1"][:3]
        down = stride.startswith("-")
        test = f"{name} {'>' if down else '<'} {end}"
        step = f"- {stride[1:]}" if down else f"+ {stride}"
    elif site.kind(sign - 2) == "," or (stop > sign + 2 and site.kind(sign + 2) == "("):
        return _ONLY_LOOP, ""
    else:
        each = site.quote(sign + 1, stop)
        index = "k" if name == "i" else "i"
        loop = (
            f"{index} := 1; while {index} <= length({each}) do {name} := {each}.[{index}]; …; {index} := {index} + 1 od"
        )
        return f"write `{loop}`", "that is for an array: a word has `letter(w, i)`, and a list `top` and `pop`"
    note = "the elements of an array and the letters of a word are counted from 1" if start == "0" else ""
    return f"write `{name} := {start}; while {test} do …; {name} := {name} {step} od`", note


def repeat(site: ErrorSite, head: int) -> Idiom | None:
    message = f"Lingua has no `repeat`: {_ONLY_LOOP}"
    note = "it tests before each round, and goes on while its condition holds: the opposite of `until`"
    depth = 0
    for at in range(head, min(head + FURTHEST, len(site.tokens))):
        depth += depth_change(site.word(at), ("repeat",), ("until",))
        if not depth:
            splices = Splice(head, head + 1, _ANY_LOOP), Splice(at, site.statement_end(at), "od")
            return site.idiom(message, (head, head + 1), *splices, note=note)
    return site.idiom(message, (head, head + 1), Splice(head, site.statement_end(head), "skip"), note=note)


def do_while(site: ErrorSite, head: int) -> Idiom | None:
    body = body_at(site, head, head + 1)
    if site.kind(body.after) != "while" or body.first == body.stop or site.kind(header_end(site, body.after)) == "do":
        return None
    return site.idiom(
        f"Lingua has no `do … while`: {_ONLY_LOOP}, which tests before each round",
        (head, head + 1),
        Splice(head, body.first, _ANY_LOOP),
        Splice(body.stop, site.statement_end(body.after), "od"),
    )


def selection(site: ErrorSite, head: int) -> Idiom | None:
    """`switch`, `match` and `case`."""
    stop = site.statement_end(head, "of", ":", "{")
    end = matching_end(site, head) if site.word(stop) == "of" else None
    after = body_at(site, head, stop).after if end is None else end + 1
    if stop == head + 1:
        return None
    way = "write `if … then … else if … then … else … fi fi`"
    return site.idiom(f"Lingua has no `{site.word(head)}`: {way}", (head, head + 1), Splice(head, after, ANY_EFFECT))


def attempt(site: ErrorSite, head: int) -> Idiom | None:
    """`try`, with its handlers."""
    after = body_at(site, head, head + 1).after
    while site.word(after) in ("except", "catch", "finally") and site.is_written(after):
        after = body_at(site, after, site.statement_end(after, ":", "{")).after
    if site.reads(after, "end", ";") and continues(site, head, after):
        after += 1
    way = "after the instructions that may fail, write `if-error 'division-by-zero' then … fi`"
    return site.idiom(f"Lingua has no `try`: {way}", (head, head + 1), Splice(head, after, ANY_EFFECT))


def missing_return(site: ErrorSite) -> Idiom | None:
    at = site.error
    if not site.ends_function(at) or not site.admits("return", at):
        return None
    message = "`return … as …` is missing: a function with a body ends with its result, and the result's type"
    opener = next(each.opener for each in site.open_at(at) if each.kind == "fun")
    return site.idiom(message, (at, at + 1), Splice(at, at, "return NAME as NAME"))._replace(cause=opener)


def returning(site: ErrorSite, head: int) -> Idiom | None:
    """A `return` anywhere but at the end of a function's body, or without its type."""
    stop = site.statement_end(head)
    marked = (head, head + 1)
    around = [each for each in site.open_at(head) if each.construct.holds_block]
    routine = next((each for each in around if each.construct.has_parameters), None)
    if routine is None or routine.kind == "proc":
        way = "a procedure gives results through its `ref` parameters" if routine else "a program runs to its end"
        return site.idiom(f"only a `fun` has a `return`: {way}", marked, Splice(head, stop, ANY_EFFECT))
    after = site.past(stop, ";")
    if around[0] is not routine and site.ends_function(after):
        return None  # it is the function's last line, so a closer is missing before it
    if around[0] is not routine or site.kind(after) not in ("end", "endfun", "END"):
        message = "a function returns once, at its end: assign the result here, and end with `return result as number`"
        return site.idiom(message, marked, Splice(head, stop, ANY_EFFECT))._replace(cause=routine.opener)
    typed = site.find(("as",), head, stop) is not None
    has_body = site.admits("return", head)
    semicolon = [Splice(stop, after, "")] if after > stop else []
    tidy = [site.over(stop, after, "")] if after > stop else []
    if stop == head + 1 or site.kind(after) == "END":
        return None
    if has_body and typed:
        return None
    if has_body:
        message = f"a function states the type of its result: `return {site.quote(head + 1, stop)} as number`, say"
        return site.idiom(message, marked, Splice(stop, after, "as NAME"))._replace(cause=routine.opener)
    if typed:
        message = "`return` comes after a body: write `skip` before it, or leave only the result's expression"
        fix = write("skip return", site.before(head, "skip "), *tidy)
        return site.idiom(message, marked, Splice(head, head, "skip"), *semicolon, fix=fix)
    drop = Edit(site.token(head).start, site.token(head + 1).start, "")
    message = "a function that is one expression has no `return`: the expression follows the parameters"
    return site.idiom(message, marked, Splice(head, head + 1, ""), *semicolon, fix=Fix("Drop `return`", (drop, *tidy)))
