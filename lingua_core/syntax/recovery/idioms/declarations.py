"""Variables that are declared as in another language, or with a first value."""

from __future__ import annotations

from itertools import takewhile
from typing import NamedTuple

from lingua_core.diagnostics.diagnostic import Diagnostic, Edit, Fix
from lingua_core.syntax.parsing.table import KEYWORDS
from lingua_core.syntax.recovery.idioms.instructions import NO_SUCH_STATEMENT
from lingua_core.syntax.recovery.idioms.site import ErrorSite, brief
from lingua_core.syntax.recovery.idioms.types import NO_SIZE, SIMPLE, TranslatedType, type_at, with_dimensions
from lingua_core.syntax.recovery.repairs import INVENTED, Idiom, Splice
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.items import Block, Declaration, Structured
from lingua_core.syntax.tree.lines import LineIndex

STAND_IN = "let NAME be NAME tel"
MODIFIERS = ("const", "static", "final", "public", "private", "struct")
_TYPE_OF_LITERAL = {"NUMBER": "number", "WORD": "word", "true": "boolean", "false": "boolean"}


class _Variables(NamedTuple):
    """Some names that share a type. `value` is the stretch of tokens that gives their first value."""

    names: list[str]
    type: TranslatedType
    value: tuple[int, int] | None = None


def variables(site: ErrorSite, head: int) -> Idiom | None:
    word = site.word(head)
    if word == "let" and (be := site.find(("be",), head, site.statement_end(head))) is not None:
        found, stop = _with_value(site, head, be)
    elif word in ("var", "let", "const", "dim", "declare") and site.word(head + 2) in (",", ":", "=", ":=", "be", "as"):
        found, stop = _names_first(site, head + 1, section=word != "let")
        if word == "let" and site.kind(stop - 1) == "tel" and not any(each.value for each in found):
            return None  # just one word is wrong
    elif site.kind(head) == "NAME" and site.word(head + 1) in (":", ",") and not site.reads(head + 1, ":", "="):
        found, stop = _names_first(site, head, section=False)
        if site.find((":",), head, stop) is None or not found or "…" in found[0].type.text[:1]:
            return None
    else:
        found, stop = _type_first(site, head)
    return _idiom(site, head, stop, found) if found else None


def _with_value(site: ErrorSite, head: int, be: int) -> tuple[list[_Variables], int]:
    """`let x be number := 0 tel`, and `let x be number tel := 0`."""
    sign = site.error
    if site.kind(sign) not in ("=", ":=") or site.opens_line(sign) or sign <= be + 1:
        return [], head
    stop = site.statement_end(sign, "tel")
    names = [site.source(*name) for name in site.split(head + 1, be, ",")]
    written = TranslatedType(site.source(be + 1, site.back_over(sign, "tel")), sign)
    return [_Variables(names, written, (sign + 1, stop))], site.past(stop, "tel")


def _names_first(site: ErrorSite, at: int, *, section: bool) -> tuple[list[_Variables], int]:
    """`a, b: integer = 0`. Pascal's `var` and `const` head a whole section of these."""
    found: list[_Variables] = []
    stop = at
    while True:
        end = site.statement_end(at, "tel")
        mark = site.find((":", "be", "as", "=", ":="), at, end)
        names = site.split(at, mark or at, ",")
        if mark is None or not all(last == first + 1 and site.is_wordy(first) for first, last in names):
            break
        if found and site.word(mark) != ":" and not (site.kind(mark) == "=" and _is_constant_section(site, found, at)):
            break
        sign = site.find(("=", ":="), mark, end)
        written = _type_of_value(site, mark + 1, end) if sign == mark else type_at(site, mark + 1)
        if written is None or (sign != mark and site.opens_line(mark + 1)):
            break
        written = written._replace(exact=written.exact and written.stop == (end if sign in (None, mark) else sign))
        found.append(_Variables([site.source(*name) for name in names], written, (sign + 1, end) if sign else None))
        stop = site.past(end, "tel")
        if not section or site.kind(stop) != ";":
            break
        at = stop + 1
    return found, stop


def _is_constant_section(site: ErrorSite, found: list[_Variables], at: int) -> bool:
    """Whether a line goes on with the constants before it: they then all stand deeper than their `const`."""
    value = found[0].value
    return value is not None and site.opens_line(value[0] - 2) and site.indentation(at) == site.indentation(value[0])


def _type_of_value(site: ErrorSite, first: int, stop: int) -> TranslatedType:
    first = site.past(first, "-")
    known = _TYPE_OF_LITERAL.get(site.kind(first)) if stop == first + 1 else None
    return TranslatedType(known or "…", stop, known is not None)


def _type_first(site: ErrorSite, head: int) -> tuple[list[_Variables], int]:
    """`int a = 0, b[3]`."""
    at = head
    stop = site.statement_end(head, "tel")
    while site.word(at) in (*MODIFIERS, "let", "var"):
        at += 1
    is_named = site.token(at).text.istitle() and site.word(at) not in (*KEYWORDS, *NO_SUCH_STATEMENT, "var")
    base = type_at(site, at) if site.word(at) in SIMPLE or site.word(at - 1) == "struct" or is_named else None
    if base is None:
        return [], head
    base = with_dimensions(site, base, base.stop)
    found: list[_Variables] = []
    for first, end in site.split(base.stop, stop, ","):
        name = site.past(first, "*")
        own = with_dimensions(site, base, name + 1)
        has_value = site.kind(own.stop) in ("=", ":=")
        if not site.is_wordy(name) or site.opens_line(base.stop) or name >= end or not (has_value or own.stop == end):
            return [], head
        own = own._replace(exact=own.exact and (name == first or base.text == "word"))
        if found and not has_value and found[-1].value is None and found[-1].type.text == own.text:
            found[-1].names.append(site.source(name, name + 1))
        else:
            found.append(_Variables([site.source(name, name + 1)], own, (own.stop + 1, end) if has_value else None))
    return found, site.past(stop, "tel")


def _idiom(site: ErrorSite, head: int, stop: int, found: list[_Variables]) -> Idiom:
    declared = [f"let {', '.join(each.names)} be {each.type.text} tel" for each in found]
    values = [(name, each.value) for each in found if each.value for name in each.names]
    assigned = [f"{name} := {site.source(*value) or '…'}" for name, value in values]
    if assigned:
        way = f"`{brief(declared[0])}`, and after the last declaration `{brief(assigned[0])}`"
        message = f"declare, then assign: {way}"
    else:
        message = f"a variable is declared as `{brief(declared[0])}`"
    sized = any("array-of" in each.type.text and not each.type.exact for each in found)
    idiom = site.idiom(message, (head, stop), Splice(head, stop, STAND_IN), note=NO_SIZE if sized else "")
    if not all(each.type.exact for each in found) or any(first == end for _, (first, end) in values):
        return idiom
    # A value that reads a variable might overtake that variable's own assignment.
    movable = not any(site.kind(at) == "NAME" for _, value in values for at in range(*value))
    lines = site.lines
    whole = site.over(head, stop, "")

    def with_fix(path: list[Node]) -> Diagnostic:
        edits = _edits(path, lines, whole, declared, assigned, movable)
        title = "Declare, then assign" if assigned else f"Write `{brief(declared[0])}`"
        return idiom.error._replace(fixes=(Fix(title, edits),) if edits else ())

    return idiom._replace(in_tree=with_fix)


def _edits(
    path: list[Node], lines: LineIndex, whole: Edit, declared: list[str], assigned: list[str], movable: bool
) -> tuple[Edit, ...]:
    """The declarations join those of their body, and the assignments come after them all."""
    gap = _gap_at(whole.start, lines)
    pairs = zip(path[::-1], path[-2::-1], strict=False)
    body = next(block for block, owner in pairs if isinstance(block, Block) and not isinstance(owner, Structured))
    preamble = list(takewhile(lambda each: isinstance(each, Declaration), body.items))
    item = path[-2]
    if not assigned or (movable and item in preamble[-1:]):
        return (whole._replace(text=gap.join(declared + assigned)),)
    if item in preamble and not movable:
        return ()
    stays, moves = (declared, assigned) if item in preamble else (assigned, declared)
    moved = _insertion(body, len(preamble), moves, lines)
    return (moved, whole._replace(text=gap.join(stays))) if moved else ()


def _insertion(body: Block, place: int, texts: list[str], lines: LineIndex) -> Edit | None:
    """Put items into a block after its first `place` items."""
    if 0 < place <= len(body.separators) and (semicolon := body.separators[place - 1]).flaw != INVENTED:
        margin = lines.indentation(body.items[place - 1].start)
        end = lines.line_end(lines.line_of(semicolon.end))
        if lines.text[semicolon.end : end].strip()[:1] in ("", "#"):
            return Edit(end, end, "".join(f"{lines.newline}{margin}{text};" for text in texts))
    if place < len(body.items):
        start = body.items[place].start
        return Edit(start, start, "".join(text + _gap_at(start, lines) for text in texts))
    last = body.items[-1]
    added = "".join(_gap_at(last.start, lines) + text for text in texts)
    return None if last.last.flaw == INVENTED else Edit(last.end, last.end, added)


def _gap_at(start: int, lines: LineIndex) -> str:
    return ";" + (lines.newline + lines.indentation(start) if lines.opens_line(start) else " ")
