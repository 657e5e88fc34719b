"""Arrays, records, numbers and words, as other languages write them."""

from __future__ import annotations

import re

from lingua_core.diagnostics.diagnostic import Edit, Fix
from lingua_core.syntax.constructs import UNRESERVED
from lingua_core.syntax.recovery.idioms.site import ErrorSite, brief, write
from lingua_core.syntax.recovery.repairs import Idiom, Splice
from lingua_core.syntax.tree.forms import FORMS

_NEVER_EMPTY = "an array is never empty: it starts with an element, as in `array [0]`"
_EMPTY_LIST = "an empty list is written `pop(list [0])`, where the `0` shows what it will hold"
_RECORD = "a record is written `record name <= 'Ann', age <= 30 ee`"
_EXPONENT = re.compile(r"[0-9.]+[eE]([-+]?[0-9]{1,2})\b")
_CASTS = ("int", "long", "float", "double", "char")


def sequence(site: ErrorSite) -> Idiom | None:
    at = site.back_over(site.error, "[") if site.kind(site.error) == "]" else site.error
    if site.kind(at - 1) == "record" and (end := site.closing(at)) is not None and site.admits("push", at - 1):
        return site.idiom(_RECORD, (at - 1, end + 1), Splice(at - 1, end + 1, "NAME"))
    maker = site.kind(at - 1) if site.kind(at - 1) in ("array", "list") else ""
    closer = site.closing(at)
    if site.word(at) not in ("[", "{") or closer is None or not (maker or site.admits("push", at)):
        return None
    whole = (at - 1 if maker else at, closer + 1)
    anything = Splice(*whole, "NAME")
    if closer == at + 1:
        ways = {"array": (_NEVER_EMPTY, _EMPTY_LIST), "list": (_EMPTY_LIST, "")}
        message, note = ways.get(maker, (f"{_NEVER_EMPTY}; {_EMPTY_LIST}", ""))
        return site.idiom(message, whole, anything, note=note)
    if site.find(("for",), at + 1, closer) is not None:
        return site.idiom("Lingua has no comprehensions: use `add-to-arr` in a `while` loop", whole, anything)
    if site.find((":", "="), at + 1, closer) is not None and site.word(at) == "{":
        return site.idiom(f"Lingua has no dictionaries: {_RECORD}", whole, anything)
    if site.kind(closer + 1) == "*" and not maker:
        message = (
            f"start with `array {site.quote(at, closer + 1)}`, and add the other elements by `add-to-arr` in a loop"
        )
        return site.idiom(f"`*` does not repeat an array: {message}", whole, anything)
    outer = _outer_row(site, at) if not maker else None
    first = at
    stop = closer + 1
    word = maker or "array"
    if outer is not None:
        stop = site.closing(outer) or stop
        word = "list" if site.kind(outer - 1) == "list" else "array"
    splices, edits = _made_literals(site, first, stop, word)
    if outer is not None:
        message = f"each row needs its own `{word}`: `{word} [{word} [1, 2], {word} [3, 4]]`"
    else:
        message = f"elements in brackets follow `array` or `list`: `{brief(site.edited(at, stop, edits))}`"
    return site.idiom(message, (at, closer + 1), *splices, fix=Fix(f"Write `{word} […]`", tuple(edits)))


def _outer_row(site: ErrorSite, at: int) -> int | None:
    """The index of the `[` of which an element starts at `at`."""
    around = site.innermost_at(at)
    if around is None or around.kind != "[" or around.follows(".") or site.kind(at - 1) not in ("[", ","):
        return None
    return site.index_of(around.opener)


def _made_literals(site: ErrorSite, first: int, stop: int, maker: str) -> tuple[list[Splice], list[Edit]]:
    """For the bracket at `first`, and each that is an element of it or stands beside it."""
    splices = []
    edits = []
    for at in range(first, stop):
        word = site.word(at)
        if word in ("[", "{") and (at == first or site.word(at - 1) in ("[", "{", ",")):
            prefix = "" if site.kind(at - 1) == maker else f"{maker} "
            splices.append(Splice(at, at + 1, f"{prefix}["))
            space = site.space_before(at) if site.is_wordy(at - 1) else ""
            edits.append(site.over(at, at + 1, f"{space}{prefix}["))
        elif word == "}":
            splices.append(Splice(at, at + 1, "]"))
            edits.append(site.over(at, at + 1, "]"))
    return splices, edits


def several_values(site: ErrorSite) -> Idiom | None:
    """A comma in parentheses that hold one value: `max(a, b)`, `array(1, 2)`, a tuple."""
    at = site.error
    is_fraction = site.reads(at - 1, "NUMBER", ",", "NUMBER") and site.touches(at + 1) and site.kind(at + 2) != ","
    around = site.innermost_at(at) if site.kind(at) == "," else None
    if around is None or around.kind != "(" or (around.follows("NAME") and around.before[0].text not in UNRESERVED):
        return None
    first = site.index_of(around.opener)
    closer = site.closing(first)
    word = site.kind(first - 1)
    if closer is None:
        return None
    inside = site.quote(first + 1, closer)
    splice = Splice(first + 1, closer, "NAME")
    if word in ("max", "sum", "increasing"):
        meant = f"{word}(array [{inside}])"
        fix = write(meant, site.after(first, "array ["), site.before(closer, "]"))
        return site.idiom(f"`{word}` takes one array or list: `{meant}`", (first - 1, closer + 1), splice, fix=fix)
    if word in ("array", "list"):
        meant = f"{word} [{inside}]"
        edits = site.spaced(first, first + 1, " ["), site.over(closer, closer + 1, "]")
        splice = Splice(first - 1, closer + 1, "NAME")
        return site.idiom(f"write `{meant}`", splice[:2], splice, fix=write(meant, *edits))
    if word in FORMS and word not in ("top", "pop"):
        splice = Splice(first - 1, closer + 1, "NAME")
        return site.idiom(f"write `{FORMS[word].signature}`", splice[:2], splice)
    if is_fraction or word in ("top", "pop", "."):
        return None
    message = "Lingua has no tuples: group values as `array [1, 2]` or `record x <= 1, y <= 2 ee`"
    return site.idiom(message, (first, closer + 1), splice)


def number(site: ErrorSite) -> Idiom | None:
    at = site.error
    if site.reads(at - 1, ".", "."):
        return None  # a range
    if site.reads(at, ".", "NUMBER") and site.touches(at + 1) and "." not in site.word(at + 1):
        meant = f"0.{site.word(at + 1)}"
        fix = write(meant, site.before(at, "0"))
        return site.idiom(f"a number starts with a digit: `{meant}`", (at, at + 2), Splice(at, at + 1, ""), fix=fix)
    if site.reads(at - 2, "NUMBER", ".") and site.touches(at - 1) and site.kind(at) != ".":
        message = f"a digit is missing after the point of `{site.quote(at - 2, at)}`"
        return site.idiom(message, (at - 2, at), Splice(at - 1, at, "+ NAME"))
    if site.kind(at - 1) != "NUMBER" or site.kind(at) not in ("NAME", "(") or not site.touches(at):
        return None
    start = site.token(at - 1).start
    written = site.source(at - 1, at + 1)
    if power := _EXPONENT.match(site.lines.text, start):
        from decimal import Decimal

        meant = f"{Decimal(power[0]):f}"
        stop = site.index_at(power.end())
    elif re.fullmatch("[0-9]+(_[0-9]+)+", written):
        meant = written.replace("_", "")
        stop = at + 1
    elif re.fullmatch("0[xXbo][0-9a-fA-F]+|[0-9.]+[fFlLuU]+", written):
        return site.idiom("a number is written in decimal digits alone", (at - 1, at + 1), Splice(at, at + 1, "+ NAME"))
    else:
        message = f"a product needs its `*`: `{site.word(at - 1)} * {site.quote(at, site.operand_stop(at) or at + 1)}`"
        return site.idiom(
            message, (at - 1, at + 1), Splice(at, at, "*"), fix=Fix("Insert `*`", (site.before(at, " * "),))
        )
    fix = write(meant, site.over(at - 1, stop, meant))
    splice = Splice(at, stop, "+ NAME")
    return site.idiom(f"a number is written in plain digits: `{brief(meant)}`", (at - 1, stop), splice, fix=fix)


def word(site: ErrorSite) -> Idiom | None:
    at = site.error
    if site.kind(at) == "WORD" and site.word(at - 1) == "f" and site.touches(at):
        message = "Lingua has no f-strings: join words with `glue`, and make a word of a number with `text(n)`"
        return site.idiom(message, (at - 1, at + 1), Splice(at - 1, at + 1, "NAME"))
    if site.kind(at - 1) == "WORD" and site.kind(at) in ("WORD", "NAME") and site.touches(at):
        splice = Splice(at, site.statement_end(at), "glue NAME")
        return site.idiom("a word cannot hold a `'`, and has no escapes", (at - 1, at + 1), splice)
    return None


def prefix(site: ErrorSite) -> Idiom | None:
    """What stands before an operand in C, and `call` before a function."""
    at = site.error
    if site.reads(at - 3, "(", "NAME", ")") and site.word(at - 2) in _CASTS and not site.opens_line(at):
        message = "Lingua has no casts: there is one kind of number, and `floor(x)` makes it whole"
        return site.idiom(message, (at - 3, at), Splice(at - 3, at, "-"))
    if site.opens_line(at) or not site.admits("push", at):
        return None
    if site.reads(at, "+", "NUMBER") and site.touches(at + 1) and not site.touches(at):
        fix = Fix("Drop `+`", (site.over(at, at + 1, ""),))
        return site.idiom("a number takes no `+` sign", (at, at + 1), Splice(at, at + 1, "-"), fix=fix)
    if site.kind(at + 1) != "NAME":
        return None
    if site.kind(at) == "call":
        fix = Fix("Drop `call`", (Edit(site.token(at).start, site.token(at + 1).start, ""),))
        message = "`call` is for procedures, which have no result: a function is called as `f(x)`"
        return site.idiom(message, (at, at + 1), Splice(at, at + 1, "-"), fix=fix)
    if site.word(at) in ("&", "*") and site.touches(at + 1):
        message = "Lingua has no pointers: a procedure changes the variables that are passed under `ref`"
        return site.idiom(message, (at, at + 2), Splice(at, at + 1, "-"))
    return None
