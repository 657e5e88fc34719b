"""Assignments, calls and one-word statements, as other languages write them."""

from __future__ import annotations

import re

from lingua_core.diagnostics.diagnostic import Diagnostic, Edit
from lingua_core.syntax.recovery.idioms.control import ANY_EFFECT
from lingua_core.syntax.recovery.idioms.selections import declared_type, respelt_selectors, unless_an_array
from lingua_core.syntax.recovery.idioms.site import ErrorSite, brief, write
from lingua_core.syntax.recovery.idioms.values import cannot_be_assigned, is_no_instruction
from lingua_core.syntax.recovery.repairs import Idiom, Splice
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.forms import BUILT_INS
from lingua_core.syntax.tree.items import Multiprocedure, Routine
from lingua_core.syntax.tree.types import SequenceOf
from lingua_core.syntax.tree.visibility import binder_at

_WAYS = {
    "print println printf puts putchar write writeln echo cout console system std": (
        "running a program shows its final variables, so assign the value to one"
    ),
    "input read readln scanf gets cin": "a program has no input, so assign the values at its start",
    "break": "a loop ends when its condition is false, so put the reason to stop into that",
    "continue": "put the rest of the loop's body under an `if`",
    "goto exit halt quit": "use `if` and `while` to choose what runs",
    "raise throw": "`assert` ends a run with an error when its condition is false",
    "assume": "state what a procedure needs with `pre`, and what must hold at a place with `assert`",
    "import from uses using include": "a program is one file, and the built-in functions need no import",
    "global nonlocal": "a body sees only its parameters, so pass the variable under `ref`",
    "del delete free": "values are never changed in place; `pop` and `remove-atr` make smaller ones",
    "swap": "exchange two values through a third variable",
}
NO_SUCH_STATEMENT = {word: way for words, way in _WAYS.items() for word in words.split()}
_OF_PRINTING = ("console", "system", "std")  # as in `console.log`
_SHOWN_AS = {"from": "import"} | dict.fromkeys(_OF_PRINTING, "print")
_JUMPS = ("break", "continue", "goto", "exit", "halt", "quit", "raise", "throw")
_ADDING = ("append", "add", "push", "push_back")
_AS_FUNCTION = {"%": "mod", "//": "div"}


def assignment(site: ErrorSite, head: int) -> Idiom | None:
    """A target, however its parts are selected, and then anything that assigns."""
    if (site.reads(head, "+", "+", "NAME") or site.reads(head, "-", "-", "NAME")) and site.touches(head + 2):
        stop = site.statement_end(head)
        return _step(site, (head, stop), site.source(head + 2, stop), site.word(head), site.word(head) * 2)
    if site.kind(head) != "NAME":
        return None
    sign, splices, edits = respelt_selectors(site, head + 1)
    target = site.edited(head, sign, edits)
    stop = site.statement_end(head)
    if site.opens_line(sign):
        return None
    if several := _several_targets(site, head, sign, stop):
        return several
    if (site.reads(sign, "=", ":") or site.reads(sign, "<", "-")) and site.touches(sign + 1):
        message = "assignment is written `:=`"
        fix = write(":=", *edits, site.over(sign, sign + 2, ":="))
        return site.idiom(message, (sign, sign + 2), *splices, Splice(sign, sign + 2, ":="), fix=fix)
    if site.kind(sign) == "(" and (closer := site.closing(sign)) and site.kind(closer + 1) == ":=":
        return _assigned_call(site, head, sign, closer, edits)
    if site.kind(sign) == "=" and not splices:
        message = "assignment is written `:=`; `=` compares"
        fix = write(":=", site.over(sign, sign + 1, ":="), certain=True)
        return site.idiom(message, (sign, sign + 1), Splice(sign, sign + 1, ":="), fix=fix)
    if site.kind(sign) in ("=", ":=") and splices:
        if site.kind(sign) == "=":
            splices = [*splices, Splice(sign, sign + 1, ":=")]
            edits = [*edits, site.over(sign, sign + 1, ":=")]
        message = f"a part is assigned as `{brief(target)} := …`"
        fix = write(f"{target} :=", *edits)
        marked = head + 1, site.past(sign, "=")
        return unless_an_array(site, site.idiom(message, marked, *splices, fix=fix), head + 1)
    operator = site.word(sign)
    if operator in ("+", "-") and site.word(sign + 1) == operator and stop == sign + 2:
        return _step(site, (head, stop), target, operator, operator * 2)
    value = sign + 3 if site.reads(sign, "*", "*") else sign + 2
    if operator in ("+", "-", "*", "/", "%", "//", "^") and site.kind(value - 1) == "=" and site.touches(value - 1):
        return _update(site, head, target, sign, value, stop)
    return None


def _several_targets(site: ErrorSite, head: int, sign: int, stop: int) -> Idiom | None:
    """`x, y = y, x` and `x = y = 0`."""
    message = "an assignment has one target: assign one variable at a time"
    splice = Splice(head, stop, "skip")
    if site.kind(sign) == "," and (equals := site.find(("=", ":="), sign, stop)) is not None:
        return site.idiom(f"{message}, and swap through a third", (head, equals + 1), splice)
    is_repeated = site.kind(sign + 1) == "NAME" and site.token(sign + 2).source == site.kind(sign)
    if site.kind(sign) in ("=", ":=") and is_repeated and not site.opens_line(sign + 1):
        return site.idiom(message, (head, sign + 3), splice)
    return None


def _assigned_call(site: ErrorSite, head: int, opener: int, closer: int, edits: list[Edit]) -> Idiom:
    """`a(i) := …` means an element, if `a` is a variable."""
    name = site.token(head)
    splice = Splice(head, closer + 1, "NAME")
    meant = f"{brief(site.edited(head, opener, edits))}.[{site.quote(opener + 1, closer)}]"
    fix = write(meant, *edits, site.spaced(opener, opener + 1, ".["), site.over(closer, closer + 1, "]"))
    element = site.idiom(f"a part is assigned as `{meant} := …`", (opener, closer + 1), splice, fix=fix)
    call = site.idiom(cannot_be_assigned(site.quote(head, closer + 1)), (head, closer + 1), splice)
    return element._replace(in_tree=lambda path: (element if declared_type(path, name) else call).error)


def with_set(site: ErrorSite, head: int) -> Idiom | None:
    """`set x to 1`."""
    stop = site.statement_end(head)
    if site.kind(head + 1) != "NAME" or site.kind(head + 2) not in (":=", "to") or site.find(("tes",), head, stop):
        return None
    meant = f"{site.token(head + 1).source} :="
    message = f"`set` declares a type; a variable is assigned as `{meant} …`"
    fix = write(meant, site.over(head, head + 3, meant))
    return site.idiom(message, (head, head + 3), Splice(head, head + 3, "NAME :="), fix=fix)


def _step(
    site: ErrorSite, statement: tuple[int, int], target: str, operator: str, written: str, by: str = "1"
) -> Idiom:
    meant = f"{target} := {target} {operator} {by}"
    fix = write(meant, site.over(*statement, meant))
    return site.idiom(
        f"Lingua has no `{written}`: write `{brief(meant)}`", statement, Splice(*statement, "skip"), fix=fix
    )


def _update(site: ErrorSite, head: int, target: str, sign: int, value: int, stop: int) -> Idiom:
    """`x += e` and its kin."""
    operator = site.source(sign, value - 1)
    operand = site.source(value, stop) or "…"
    if operator in _AS_FUNCTION:
        meant = f"{_AS_FUNCTION[operator]}({target}, {operand})"
    elif operator in ("**", "^"):
        meant = f"{target} * {target} * …"
    elif operator == "+" and site.kind(value) == "[":
        meant = f"add-to-arr {target} new {operand} ee"
    else:
        is_word = operator == "+" and any(site.kind(at) == "WORD" for at in (value, stop - 1))
        kinds = {site.kind(at) for at in range(value, stop)}
        is_sum = operator == "+" and kinds.isdisjoint(("STRAY", "if", "<", ">"))
        is_product = operator == "-" and kinds.isdisjoint(("STRAY", "if", "<", ">", "+", "-"))
        enclosed = not (is_sum or is_product or value == stop or site.operand_stop(value) == stop)
        meant = f"{target} {'glue' if is_word else operator} {f'({operand})' if enclosed else operand}"
    meant = f"{target} := {meant}"
    fix = None if "…" in meant or "++" in operand or "--" in operand else write(meant, site.over(head, stop, meant))
    message = f"Lingua has no `{operator}=`: write `{brief(meant)}`"
    return site.idiom(message, (sign, value), Splice(head, stop, "skip"), fix=fix)


def method(site: ErrorSite, head: int) -> Idiom | None:
    """`xs.append(x)`."""
    stop = site.statement_end(head)
    opener = site.opening(stop - 1) if site.kind(stop - 1) == ")" else None
    if site.kind(head) != "NAME" or opener is None or site.kind(opener - 2) != "." or not site.is_wordy(opener - 1):
        return None
    if site.operand_stop(head) != stop:
        return None
    name = site.word(opener - 1)
    subject = site.source(head, opener - 2)
    given = site.source(opener + 1, stop - 1) or "…"
    meant = f"{subject} := add-to-arr {subject} new {given} ee"
    whole = site.over(head, stop, "")
    if name in _ADDING:
        pushed = f"{subject} := push {given} on {subject} ee"
        way = f"write `{brief(meant)}` for an array, or `{brief(pushed)}` for a list"
    elif name == "pop":
        way = f"`top({brief(subject)})` is the top of a list, and `{brief(f'{subject} := pop({subject})')}` drops it"
    else:
        way = f"declare a procedure, and write `call {name} (ref {brief(subject)})`"
    idiom = site.idiom(f"Lingua has no methods: {way}", (opener - 2, opener), Splice(head, stop, "skip"))
    variable = site.token(head)

    def with_fix(path: list[Node]) -> Diagnostic:
        declared = declared_type(path, variable)
        if isinstance(declared, SequenceOf) and declared.sort == "array":
            message = f"Lingua has no methods: write `{brief(meant)}`"
            return idiom.error._replace(message=message, fixes=(write(meant, whole._replace(text=meant)),))
        return idiom.error

    is_clear = name in _ADDING and opener == head + 3 and len(site.split(opener + 1, stop - 1, ",")) == 1
    return idiom._replace(in_tree=with_fix) if is_clear else idiom


def foreign_statement(site: ErrorSite, head: int) -> Idiom | None:
    word = site.word(head)
    stop = site.statement_end(head)
    if word == "pass" and stop == head + 1:
        fix = write("skip", site.over(head, stop, "skip"))
        return site.idiom("write `skip` here, not `pass`", (head, stop), Splice(head, stop, "skip"), fix=fix)
    if word in ("inc", "dec") and site.closing(head + 1) == stop - 1 and (given := site.split(head + 2, stop - 1, ",")):
        by = "1" if len(given) == 1 else site.source(*given[1])
        by = by if len(given) == 1 or site.operand_stop(given[1][0]) == stop - 1 else f"({by})"
        return _step(site, (head, stop), site.source(*given[0]), "+" if word == "inc" else "-", word, by)
    qualified = word in _OF_PRINTING
    if word not in NO_SUCH_STATEMENT or (site.word(head + 1) in (".", ":")) != qualified:
        return None
    shown = _SHOWN_AS.get(word, site.token(head).text)
    stand_in = ANY_EFFECT if word in _JUMPS else "skip"
    return site.idiom(
        f"Lingua has no `{shown}`: {NO_SUCH_STATEMENT[word]}", (head, head + 1), Splice(head, stop, stand_in)
    )


def call(site: ErrorSite, head: int) -> Idiom | None:
    """`p(x, y)` and `call p(x, y)`: the declaration says which arguments go under `val`, and which under `ref`."""
    at = site.past(head, "call")
    stop = site.statement_end(head)
    name = site.token(at)
    bare = stop == at + 1
    if name.kind != "NAME" or not (bare or (site.closing(at + 1) == stop - 1 and site.kind(at + 1) == "(")):
        return None
    if bare and not re.search(rf"proc {re.escape(name.source)}(?![\w-])", site.lines.text):
        return None
    if site.kind(at + 2) in ("val", "ref") and not bare:
        fix = write(f"call {name.text}", site.before(at, "call "))
        message = f"a procedure is called with `call`: `call {name.text} (…)`"
        return None if at > head else site.idiom(message, (at, at + 1), Splice(at, at, "call"), fix=fix)
    given = [site.source(site.past(first, "&"), end) for first, end in site.split(at + 2, stop - 1, ",")]
    if site.find(("val", "ref", "as"), at + 2, stop - 1) is not None:
        return None
    message = (
        f"a procedure is called as `call {name.text} (val … ref …)`: values under `val`, what it may change under `ref`"
    )
    if at == head and name.text in BUILT_INS:
        message = is_no_instruction(site.quote(head, stop))
    general = site.idiom(message, (head, stop), Splice(head, stop, "skip"))
    idiom = (at == head and foreign_statement(site, head)) or general
    whole = site.over(head, stop, "")

    def from_declaration(path: list[Node]) -> Diagnostic:
        binder = binder_at([*path[:-1], name])
        if isinstance(binder, Multiprocedure):
            binder = next(member for member in binder.members if member.name.text == name.text)
        if not isinstance(binder, Routine):
            return idiom.error
        if binder.opener.kind == "fun":
            use = brief(f"x := {name.text}({', '.join(given)})")
            return general.error._replace(message=f"`{name.text}` is a function: use its result, as in `{use}`")
        formals = sorted(binder.formals, key=lambda formal: formal.name.start)
        fitting = len(formals) == len(given) and all(given)
        lists: dict[str, list[str]] = {}
        for number, formal in enumerate(formals):
            lists.setdefault("ref" if formal.by_reference else "val", []).append(given[number] if fitting else "…")
        meant = f"call {name.text} ({' '.join(f'{word} ' + ', '.join(names) for word, names in lists.items())})"
        fixes = (write(meant, whole._replace(text=meant)),) if fitting else ()
        return general.error._replace(message=f"this procedure is called as `{brief(meant)}`", fixes=fixes)

    return idiom._replace(in_tree=from_declaration)


def assertion(site: ErrorSite, head: int) -> Idiom | None:
    if site.kind(site.error) != "," or site.kind(site.error + 1) != "WORD":
        return None
    extra = site.error, site.statement_end(site.error)
    return site.idiom("`assert` takes only a condition: say the rest in a `#` comment", extra, Splice(*extra, ""))
