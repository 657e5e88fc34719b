"""Elements, attributes and methods, as other languages select them."""

from __future__ import annotations

import re

from lingua_core.diagnostics.diagnostic import Diagnostic, Edit
from lingua_core.syntax.parsing.lexer import is_name
from lingua_core.syntax.recovery.idioms.site import ErrorSite, brief, write
from lingua_core.syntax.recovery.repairs import Idiom, Splice
from lingua_core.syntax.tree.base import Node, Token
from lingua_core.syntax.tree.items import Parameters, VariableDeclaration
from lingua_core.syntax.tree.types import SequenceOf, TypeExpression, With
from lingua_core.syntax.tree.visibility import binder_at, is_routine_at

_SIZES = ("length", "len", "size", "count")
_MOST_AT_ONCE = 40


def respelt_selectors(site: ErrorSite, at: int) -> tuple[int, list[Splice], list[Edit]]:
    """The index after the selectors from `at` on, and what makes them Lingua's."""
    splices: list[Splice] = []
    edits: list[Edit] = []
    while not site.opens_line(at) and len(splices) < _MOST_AT_ONCE:
        dotted = site.kind(at) == "."
        arrow = site.reads(at, "-", ">") and site.touches(at + 1)
        bracket = site.past(at, ".")
        closer = site.closing(bracket)
        name = at + 2 if arrow else at + 1
        if site.kind(bracket) == "[" and closer is not None and not _is_slice(site, bracket, closer):
            key = site.token(closer - 1).text
            if closer == bracket + 2 and site.kind(closer - 1) == "WORD" and is_name(key[1:-1]):
                splices.append(Splice(at, closer + 1, ". ( NAME )"))
                edits.append(site.over(at, closer + 1, f".({key[1:-1]})"))
            elif not dotted:
                splices.append(Splice(at, at, "."))
                edits.append(site.spaced(at, at + 1, ".["))
            indexes = site.split(bracket + 1, closer, ",")
            for _, comma in indexes[:-1] if all(first < stop for first, stop in indexes) else ():
                splices.append(Splice(comma, comma + 1, "] . ["))
                edits.append(site.spaced(comma, comma + 1, "].["))
            at = closer + 1
        elif dotted and (index := _numbered(site, at + 1)):
            splices.append(Splice(at, index[1], ". [ NUMBER ]"))
            edits.append(site.over(at, index[1], f".[{index[0]}]"))
            at = index[1]
        elif dotted and closer is not None and site.kind(at + 1) == "(":
            at = closer + 1
        elif (
            (dotted or arrow) and site.kind(name) == "NAME" and site.kind(name + 1) != "(" and not site.opens_line(name)
        ):
            splices += [Splice(at, name, ". ("), Splice(name + 1, name + 1, ")")]
            edits.append(site.spaced(at, name, ".(")._replace(end=site.token(name).start))
            edits.append(site.after(name, ")"))
            at = name + 1
        else:
            break
    return at, splices, edits


def _numbered(site: ErrorSite, at: int) -> tuple[str, int] | None:
    """The index and the end of `1` in `a.1`, or of `(1)` in `a.(1)`."""
    if site.reads(at, "(", "NUMBER", ")"):
        return site.word(at + 1), at + 3
    return (site.word(at), at + 1) if site.word(at).isdigit() and site.touches(at) else None


def _is_slice(site: ErrorSite, bracket: int, closer: int) -> bool:
    dots = (at for at in range(bracket + 1, closer) if site.reads(at, ".", "."))
    return site.find((":",), bracket + 1, closer) is not None or any(dots)


def _dot_of_open_selector(site: ErrorSite, at: int) -> int | None:
    around = site.innermost_at(at)
    return site.index_of(around.before[0]) if around and around.follows(".") else None


def slice_of(site: ErrorSite) -> Idiom | None:
    """`a[1:2]` and `a.[1..2]`."""
    at = site.error
    if site.word(at) in (":", "."):
        at = _dot_of_open_selector(site, at) or at
    bracket = site.past(at, ".")
    closer = site.closing(bracket) if site.kind(bracket) == "[" else None
    if closer is None or site.opens_line(at) or not site.admits("*", at) or not _is_slice(site, bracket, closer):
        return None
    message = "Lingua has no slices: take one element with `a.[i]`, or one letter with `letter(w, i)`, in a loop"
    return site.idiom(message, (at, closer + 1), Splice(at, closer + 1, ". [ NAME ]"))


def selection(site: ErrorSite) -> Idiom | None:
    at = site.error
    if site.kind(at) == "," and (dot := _dot_of_open_selector(site, at)):
        at = dot
    elif site.kind(at - 1) == "." or site.reads(at - 1, "-", ">"):
        at -= 1
    elif site.reads(at - 2, ".", "(", "NUMBER", ")"):
        at -= 2
    if site.opens_line(at) or not site.admits("*", at):
        return None
    subject = site.operand_start(at - 1)
    shown = site.quote(subject, at) if subject is not None else "…"
    if site.kind(at) == "." and site.is_wordy(at + 1) and site.touches(at + 1):
        name = site.token(at + 1).text
        is_attribute = re.search(rf"\b{re.escape(name)}\s*(as\b|<=|of-value)", site.lines.text)
        if site.kind(at + 2) == "(" or (name.lower() in _SIZES and not is_attribute):
            return _method(site, at, subject, shown)
    bracket = site.past(at, ".")
    closer = site.closing(bracket) if site.kind(bracket) == "[" else None
    stop, splices, edits = respelt_selectors(site, at)
    if not splices:
        return None
    meant = shown + brief(site.edited(at, stop, edits))
    what = (
        "an attribute is selected with parentheses"
        if meant.startswith(f"{shown}.(")
        else "an element is selected with a dot and brackets"
    )
    outside = closer is not None and (site.reads(bracket + 1, "0", "]") or site.kind(bracket + 1) == "-")
    note = f"the first element is `{shown}.[1]`, and the last `{shown}.[length({shown})]`" if outside else ""
    idiom = site.idiom(f"{what}: `{meant}`", (at, stop), *splices, fix=write(meant, *edits), note=note)
    if subject == at - 1 and closer is None:
        return unless_an_array(site, idiom, at)
    if subject != at - 1 or closer != stop - 1 or len(splices) > 1:
        return idiom
    return _by_what_is_indexed(site, idiom, at, stop)


def _by_what_is_indexed(site: ErrorSite, idiom: Idiom, at: int, stop: int) -> Idiom:
    """`x[i]`, whose selector lies from `at` to `stop`, means something else if `x` is a function, a word or a list."""
    variable = site.token(at - 1)
    shown = site.quote(at - 1, at)
    inside = site.source(site.past(at, ".") + 1, stop - 1)
    meant = f"{shown}.[{brief(inside)}]"
    letter = f"letter({shown}, {inside})"
    call = f"{shown}({inside})"
    as_letter = write(letter, site.over(at - 1, stop, letter))

    def by_declared_type(path: list[Node]) -> Diagnostic:
        if is_routine_at([*path[:-1], variable]):
            return idiom.error._replace(message=f"arguments stand in parentheses: `{brief(call)}`", notes=(), fixes=())
        declared = declared_type(path, variable)
        if isinstance(declared, Token) and declared.text in ("word", "string"):
            message = f"a letter of a word is taken by `{brief(letter)}`, which counts from 1"
            return idiom.error._replace(message=message, notes=(), fixes=(as_letter,))
        if isinstance(declared, SequenceOf) and declared.sort == "list":
            message = f"a list has no indexes: use `top({shown})` and `pop({shown})`, or an array and `{meant}`"
            return idiom.error._replace(message=message, notes=(), fixes=())
        return idiom.error

    return idiom._replace(in_tree=by_declared_type)


def unless_an_array(site: ErrorSite, attribute: Idiom, dot: int) -> Idiom:
    """`a.i` means an element, if `a` is declared as an array."""
    if not site.reads(dot, ".", "NAME"):
        return attribute
    variable = site.token(dot - 1)
    index = f".[{site.token(dot + 1).source}]"
    meant = variable.source + index
    fixes = (write(meant, site.over(dot, dot + 2, index)),)
    element = attribute.error._replace(message=f"an index stands in brackets: `{meant}`", fixes=fixes)

    def by_declared_type(path: list[Node]) -> Diagnostic:
        declared = declared_type(path, variable)
        return element if isinstance(declared, SequenceOf) and declared.sort == "array" else attribute.error

    return attribute._replace(in_tree=by_declared_type)


def declared_type(path: list[Node], variable: Token) -> TypeExpression | None:
    """As written, without its yoke. `path` leads to a token beside the variable."""
    binder = binder_at([*path[:-1], variable])
    written = None
    if isinstance(binder, VariableDeclaration):
        written = binder.type
    elif isinstance(binder, Parameters):
        written = next(formal.type for formal in binder.formals if formal.name.text == variable.text)
    return written.type if isinstance(written, With) else written


def _method(site: ErrorSite, dot: int, subject: int | None, shown: str) -> Idiom:
    name = site.token(dot + 1).text
    stop = (site.closing(dot + 2) or dot + 1) + 1 if site.kind(dot + 2) == "(" else dot + 2
    splice = Splice(dot, stop, ". ( NAME )")
    marked = (dot, dot + 2)
    if name.lower() in _SIZES and stop <= dot + 4:
        edits = () if subject is None else (site.before(subject, "length("), site.over(dot, stop, ")"))
        fix = write(f"length({shown})", *edits) if edits else None
        return site.idiom(f"a size is written `length({shown})`", marked, splice, fix=fix)
    if name == "pop":
        way = f"`top({shown})` is the top of a list, and `pop({shown})` the list without it"
    elif shown.lower() == "math":
        way = "its built-in functions, such as `abs`, `floor`, `div` and `mod`, stand by themselves"
        return site.idiom(f"Lingua has no `{shown}`: {way}", (dot - 1, dot + 2), Splice(dot - 1, stop, "NAME"))
    else:
        way = f"declare a function, and call it as `{name}({shown})`"
    return site.idiom(f"Lingua has no methods: {way}", marked, splice)
