"""Elements, attributes and methods, as other languages select them."""

from __future__ import annotations

import re

from lingua_core.diagnostics.diagnostic import Edit
from lingua_core.syntax.recovery.idioms.site import Site, brief, write
from lingua_core.syntax.recovery.repairs import Change, Idiom

_SIZES = ("length", "len", "size", "count")


def respelt_selectors(site: Site, at: int) -> tuple[int, list[Change], list[Edit]]:
    """The index after the selectors from `at` on, and what makes them Lingua's."""
    changes, edits = [], []
    while not site.opens_line(at):
        dotted = site.kind(at) == "."
        arrow = site.reads(at, "-", ">") and site.touches(at + 1)
        closer, name = site.closing(at + dotted), at + 1 + arrow
        if site.kind(at + dotted) == "[" and closer is not None and site.find((":",), at + dotted + 1, closer) is None:
            if not dotted:
                changes.append(Change(at, at, "."))
                edits.append(site.spaced(at, at + 1, ".["))
            for _, comma in site.split(at + dotted + 1, closer, ",")[:-1]:
                changes.append(Change(comma, comma + 1, "] . ["))
                edits.append(site.spaced(comma, comma + 1, "].["))
            at = closer + 1
        elif dotted and closer is not None and site.kind(at + 1) == "(":
            at = closer + 1
        elif (
            (dotted or arrow) and site.kind(name) == "NAME" and site.kind(name + 1) != "(" and not site.opens_line(name)
        ):
            changes += [Change(at, name, ". ("), Change(name + 1, name + 1, ")")]
            edits.append(site.spaced(at, name, ".(")._replace(end=site.token(name).start))
            edits.append(site.after(name, ")"))
            at = name + 1
        else:
            break
    return at, changes, edits


def selection(site: Site) -> Idiom | None:
    at = site.error
    if site.kind(at) == "," and (around := site.open_at(at)) and around[0].tokens[0].kind == ".":
        at = site.index_of(around[0].tokens[0])
    elif site.kind(at - 1) == "." or site.reads(at - 1, "-", ">"):
        at -= 1
    if site.opens_line(at) or not site.admits("*", at):
        return None
    subject = site.operand_start(at - 1)
    shown = site.quote(subject, at) if subject is not None else "…"
    if site.kind(at) == "." and site.is_wordy(at + 1) and site.touches(at + 1):
        name = site.token(at + 1).text
        is_attribute = re.search(rf"\b{re.escape(name)}\s*(as\b|<=|of-value)", site.lines.text)
        if site.kind(at + 2) == "(" or (name.lower() in _SIZES and not is_attribute):
            return _method(site, at, subject, shown)
    bracket = at + (site.kind(at) == ".")
    closer = site.closing(bracket) if site.kind(bracket) == "[" else None
    if closer is not None and site.find((":",), bracket + 1, closer) is not None:
        message = "Lingua has no slices: take one element with `a.[i]`, or one letter with `letter(w, i)`, in a loop"
        return site.idiom(message, (at, closer + 1), Change(at, closer + 1, ". [ NAME ]"))
    stop, changes, edits = respelt_selectors(site, at)
    if not changes:
        return None
    meant = shown + brief(site.edited(at, stop, edits))
    what = "an attribute is selected with parentheses" if closer is None else "an element is selected with a dot"
    outside = closer is not None and (site.reads(bracket + 1, "0", "]") or site.kind(bracket + 1) == "-")
    note = f"the first element is `{shown}.[1]`, and the last `{shown}.[length({shown})]`" * outside
    return site.idiom(f"{what}: `{meant}`", (at, stop), *changes, fix=write(meant, *edits), note=note)


def _method(site: Site, dot: int, subject: int | None, shown: str) -> Idiom:
    name = site.token(dot + 1).text
    stop = (site.closing(dot + 2) or dot + 1) + 1 if site.kind(dot + 2) == "(" else dot + 2
    change, marked = Change(dot, stop, ". ( NAME )"), (dot, dot + 2)
    if name.lower() in _SIZES and stop <= dot + 4:
        edits = () if subject is None else (site.before(subject, "length("), site.over(dot, stop, ")"))
        fix = write(f"length({shown})", *edits) if edits else None
        return site.idiom(f"a size is written `length({shown})`", marked, change, fix=fix)
    if name == "pop":
        way = f"`top({shown})` is the top of a list, and `pop({shown})` the list without it"
    elif shown.lower() == "math":
        way = "its built-in functions, such as `abs`, `floor`, `div` and `mod`, stand by themselves"
        return site.idiom(f"Lingua has no `{shown}`: {way}", (dot - 1, dot + 2), Change(dot - 1, stop, "NAME"))
    else:
        way = f"declare a function, and call it as `{name}({shown})`"
    return site.idiom(f"Lingua has no methods: {way}", marked, change)
