"""Types, as other languages write them."""

from __future__ import annotations

from typing import NamedTuple

from lingua_core.syntax.recovery.idioms.blocks import body_at, matching_end
from lingua_core.syntax.recovery.idioms.site import ErrorSite, brief, write
from lingua_core.syntax.recovery.repairs import Idiom, Splice

_NAMES = {
    "integer": "int integer long short unsigned signed longint shortint byte cardinal size_t",
    "number": "number float double real single",
    "boolean": "boolean bool",
    "word": "word char str string",
}
SIMPLE = {name: meant for meant, names in _NAMES.items() for name in names.split()}
RECORD = "record-type x as number, y as number ee"
NO_SIZE = "the type of an array has no size: its value has, and is counted from 1"
_DEEPEST = 8


class TranslatedType(NamedTuple):
    """A type in Lingua's notation, the index after it, and whether that says all that was written."""

    text: str
    stop: int
    exact: bool = True


def type_at(site: ErrorSite, at: int, depth: int = 0) -> TranslatedType | None:
    word = site.word(at)
    if word in ("array", "list") and depth < _DEEPEST:
        closer = site.closing(at + 1) if site.kind(at + 1) == "[" else None
        of = at + 1 if closer is None else closer + 1
        element = type_at(site, of + 1 if site.word(of) == "of" else at + 2, depth + 1)
        if element is not None and site.word(of) == "of":
            stop = site.past(element.stop, "ee")
            return TranslatedType(f"{word}-of {element.text} ee", stop, element.exact and closer is None)
        if element is not None and element.stop == closer:
            return TranslatedType(f"array-of {element.text} ee", closer + 1, False)  # Python's lists are indexed
        return TranslatedType(f"{word}-of … ee", at + 1, False)
    if word in SIMPLE:
        stop = at + 1
        while site.word(stop) in ("int", "long", "short", "char", "double") and not site.opens_line(stop):
            stop += 1
        return TranslatedType(SIMPLE[site.word(stop - 1)], stop)
    return TranslatedType(site.token(at).text, at + 1) if site.kind(at) == "NAME" else None


def with_dimensions(site: ErrorSite, element: TranslatedType, at: int) -> TranslatedType:
    """A type with the `[…]` that C writes from `at` on. An array of `char` is a word."""
    text = element.text
    exact = element.exact
    is_text = site.word(element.stop - 1) in ("char", "string")
    while site.kind(at) == "[" and (closer := site.closing(at)) is not None:
        text = text if is_text else f"array-of {text} ee"
        exact = exact and (closer == at + 1 or is_text)
        at = closer + 1
        is_text = False
    return TranslatedType(text, at, exact)


def foreign_type(site: ErrorSite) -> Idiom | None:
    """In a declaration that is Lingua's otherwise."""
    at = site.error - 1 if site.kind(site.error) == "[" else site.error
    if site.kind(site.error) not in ("array", "list", "[", "record") or not site.admits("list-type", at):
        return None
    if site.kind(at) == "record":
        end = matching_end(site, at) if site.reads(at + 2, ":") or site.reads(at + 2, ",") else None
        if end is not None:
            return site.idiom(f"a record type is written `{RECORD}`", (at, at + 1), Splice(at, end + 1, "NAME"))
        fix = write("record-type", site.after(at, "-type")) if site.kind(at + 2) == "as" else None
        splice = Splice(at, at + 1, "record-type")
        return site.idiom(f"a record type is written `{RECORD}`", (at, at + 1), splice, fix=fix) if fix else None
    found = type_at(site, at)
    if found is None or not found.text or (found.stop == at + 1 and site.kind(at + 1) == "-"):
        return None
    text, stop, exact = with_dimensions(site, found, found.stop)
    if stop <= site.error:
        return None
    fix = write(text, site.over(at, stop, text)) if exact else None
    note = NO_SIZE if not exact and site.find(("[",), at, stop) is not None else ""
    return site.idiom(f"this type is written `{brief(text)}`", (at, stop), Splice(at, stop, "NAME"), fix=fix, note=note)


def type_declaration(site: ErrorSite, head: int) -> Idiom | None:
    """`class`, `struct`, `typedef`, and Pascal's `type` section."""
    word = site.word(head)
    name = head + 1
    meant = RECORD
    if word == "type":
        if not site.reads(name, "NAME", "="):
            return None
        stop = head
        while site.reads(stop + 1, "NAME", "=") and (stop == head or site.kind(stop) == ";"):
            end = matching_end(site, stop + 3) if site.word(stop + 3) == "record" else None
            stop = site.statement_end(stop + 1) if end is None else end + 1
        meant = found.text if (found := type_at(site, name + 2)) else RECORD
    elif site.kind(name) == "NAME" and not site.opens_line(name):
        opens = site.statement_end(head, ":", "{")
        stop = body_at(site, head, opens).after if site.word(opens) in (":", "{") else opens
        if word == "struct" and stop == opens:
            return None
        if word == "typedef" and stop == opens:
            name = stop - 1
            meant = found.text if (found := type_at(site, head + 1)) else RECORD
        elif word == "typedef":
            name = stop  # it follows the braces
            stop = name + 1 if site.kind(name) == "NAME" else name
    else:
        return None
    message = f"a type is declared as `set {site.quote(name, name + 1)} as {meant} tes`"
    return site.idiom(message, (head, head + 1), Splice(head, stop, "set NAME as NAME tes"))
