"""Operators that Lingua writes otherwise, or does not have."""

from __future__ import annotations

import re

from lingua_core.syntax.recovery.idioms.comments import rest_of_line
from lingua_core.syntax.recovery.idioms.site import OPERANDS, ErrorSite, brief, write
from lingua_core.syntax.recovery.repairs import Idiom, Splice

_DIVISIONS = {"%": "mod", "mod": "mod", "//": "div", "div": "div"}
_NO_BITS = "it has no operations on bits; use `div` and `mod` by powers of 2"
_NO_SEARCH = "write `exists k from 1 to length(xs) with xs.[k] = x ee`, or join comparisons with `or`"
_LACKING = {
    "not in": _NO_SEARCH,
    "in": _NO_SEARCH,
    "∈": _NO_SEARCH,
    "is not": "values are compared with `<>`",
    "is": "values are compared with `=`",
    "xor": "`a <> b` says that just one of two conditions holds",
    "&": "conditions are joined by `and`, and words by `glue`",
    "|": "conditions are joined by `or`",
    "< <": _NO_BITS,
    "> >": _NO_BITS,
    "shl": _NO_BITS,
    "shr": _NO_BITS,
    "~ =": "write `<>`",
    "/ =": "write `<>`",
    "not =": "write `<>`",
    ". .": "words are joined by `glue`, and a range is two comparisons",
}
_ENDS_AN_EXPRESSION = (",", "then", "do", "ee", "as")


def operator(site: ErrorSite) -> Idiom | None:
    """The parser may have taken the first character of one for an operator of its own."""
    for at in range(site.error - 2, site.error + 1):
        word = site.word(at)
        if at > 0 and not site.opens_line(at) and (found := _operator_at(site, at, word)) and site.admits("*", at):
            return found
    return None


def _operator_at(site: ErrorSite, at: int, word: str) -> Idiom | None:
    if word in _DIVISIONS and site.kind(at + 1) != ":=" and at == site.error and site.word(at - 1) != word:
        return _division(site, at, _DIVISIONS[word])
    if word == "^" or (site.reads(at, "*", "*") and site.touches(at + 1)):
        return _power(site, at, _power_sign_stop(site, at))
    is_step = word in ("+", "-") and site.word(at + 1) == word and site.touches(at + 1)
    if is_step and site.kind(at + 2) not in (*OPERANDS, "("):
        message = f"Lingua has no `{word * 2}`: change the variable in an assignment of its own"
        return site.idiom(message, (at, at + 2), Splice(at, at + 2, "+ NAME"))
    if at == site.error - 2:
        return None
    if word in ("?", "if"):
        stop = site.statement_end(at, *_ENDS_AN_EXPRESSION, "else" if word == "if" else ":")
        if site.word(stop) == ("else" if word == "if" else ":"):
            message = "a choice between two values is written `if condition then a else b fi`"
            stop = site.statement_end(stop, *_ENDS_AN_EXPRESSION)
            return site.idiom(message, (at, stop), Splice(at, stop, "+ NAME"))
    for written, way in _LACKING.items():
        stop = at + len(words := written.split())
        if (
            word == words[0]
            and site.reads(at, *words)
            and (written[0].isalpha() or stop == at + 1 or site.touches(at + 1))
        ):
            is_set = word in ("in", "not") and site.word(stop) in ("(", "[", "{")
            splice = (
                Splice(at, (site.closing(stop) or stop) + 1, "+ NAME")
                if is_set
                else Splice(at, stop, "or" if written in ("&", "|", "xor") else "+")
            )
            return site.idiom(f"Lingua has no `{site.quote(at, stop)}`: {way}", (at, stop), splice)
    return None


def _division(site: ErrorSite, at: int, function: str) -> Idiom | None:
    first = _product_start(site, at)
    stop = site.operand_stop(at + 1)
    while stop is not None and (site.word(stop) == "^" or site.reads(stop, "*", "*")):
        stop = site.operand_stop(_power_sign_stop(site, stop))
    what = "a remainder" if function == "mod" else "a whole quotient"
    marked = (at, at + 1)
    splice = Splice(at, at + 1, "*")
    if site.word(at) == "//" and site.kind(at + 1) == "NAME":
        name = re.escape(site.token(at + 1).source)
        if not re.search(rf"\b{name}\b", site.lines.text[: site.token(at).start]):
            return rest_of_line(site, at)
        if site.kind(at - 1) == "NUMBER" and site.opens_line(at + 2):
            return site.idiom(f"{what} is written `div(a, b)`, and a comment starts with `#`", marked, splice)
    if first is None or stop is None or site.opens_line(at + 1):
        return site.idiom(f"{what} is written `{function}(a, b)`", marked, splice)
    left, left_stop = site.without_parentheses(first, at)
    right, right_stop = site.without_parentheses(at + 1, stop)
    dividend = site.lines.text[site.token(left).start : site.token(left_stop).start].rstrip()
    meant = f"{function}({brief(dividend)}, {site.quote(right, right_stop)})"
    space = site.space_before(first) if site.is_wordy(first - 1) else ""
    opener = f"{space}{function}(" if left == first else space + function  # else the operand's own will do
    edits = (
        site.before(first, opener),
        site.spaced(left_stop, right, ", "),
        site.after(stop - 1, ")" if right_stop == stop else ""),
    )
    return site.idiom(f"{what} is written `{meant}`", marked, splice, fix=write(meant, *edits))


def _power_sign_stop(site: ErrorSite, at: int) -> int:
    return at + 1 if site.word(at) == "^" else at + 2


def _product_start(site: ErrorSite, at: int) -> int | None:
    """Where the left operand of an operator as tight as `*` starts."""
    first = site.operand_start(at - 1)
    while first is not None:
        if site.kind(first - 1) in ("*", "/"):
            first = site.operand_start(first - 2)
        elif site.kind(first - 1) == "-" and site.kind(first - 2) not in (*OPERANDS, ")", "]", "ee", "fi"):
            first -= 1
        else:
            break
    return first


def _power(site: ErrorSite, at: int, exponent: int) -> Idiom:
    written = site.quote(at, exponent)
    splice = Splice(at, exponent, "*")
    first = site.operand_start(at - 1)
    chained = site.word(exponent + 1) == "^" or site.reads(exponent + 1, "*", "*")
    after_power = first is not None and not site.is_written(first - 1) and site.kind(first - 1) == "*"
    if first is None or site.word(exponent) not in ("2", "3") or chained or after_power:
        return site.idiom(f"Lingua has no `{written}`: for a power, multiply in a `while` loop", (at, exponent), splice)
    base = site.lines.text[site.token(first).start : site.token(at).start].strip()
    meant = " * ".join([base] * int(site.word(exponent)))
    meant = f"({meant})" if site.kind(first - 1) == "/" else meant
    fix = write(meant, site.over(first, exponent + 1, meant))
    return site.idiom(f"Lingua has no `{written}`: write `{brief(meant)}`", (at, exponent), splice, fix=fix)
