"""Lists of parameters and arguments that are Lingua's but for one part."""

from __future__ import annotations

from lingua_core.syntax.recovery.gaps import VAL_OR_REF_IS_MISSING
from lingua_core.syntax.recovery.idioms.site import APPLIED, OPERANDS, ErrorSite, write
from lingua_core.syntax.recovery.idioms.types import type_at
from lingua_core.syntax.recovery.repairs import Idiom, Splice
from lingua_core.syntax.tree.forms import FORMS, HIDEABLE, OLD


def incomplete_list(site: ErrorSite) -> Idiom | None:
    at = site.error
    if site.kind(at - 3) in ("proc", "call") and site.reads(at - 1, "(", "NAME") and site.closing(at - 1):
        return site.idiom(VAL_OR_REF_IS_MISSING, (at, at + 1), Splice(at, at, "val"))
    if site.reads(at - 1, "NAME", ")") and site.admits("as", at):
        message = f"`as` and a type are missing after `{site.quote(at - 1, at)}`"
        return site.idiom(message, (at - 1, at), Splice(at, at, "as NAME"))
    return None


def missing_parentheses(site: ErrorSite) -> Idiom | None:
    """`call p val x`, and `length xs`."""
    at = site.error
    if site.reads(at - 2, "sum", "NAME"):
        at -= 1  # the parser took it for the start of a range
    name = site.token(at - 1).text
    if site.opens_line(at):
        return None
    if site.kind(at - 2) == "call" and site.kind(at) in ("val", "ref"):
        stop = site.statement_end(at)
        meant = f"call {name} ({site.quote(at, stop)})"
    elif name in (*HIDEABLE, *APPLIED, "increasing") and site.kind(at) in OPERANDS and site.kind(at + 1) != ":=":
        stop = site.operand_stop(at) or at + 1
        if name != OLD and len(FORMS[name].operands) > 1:
            meant = FORMS[name].signature
            stop = site.statement_end(at, "then", "do")
            return site.idiom(
                f"arguments stand in parentheses: `{meant}`", (at - 1, stop), Splice(at, stop, "( NAME )")
            )
        meant = f"{name}({site.quote(at, stop)})"
    else:
        return None
    is_call = site.kind(at - 2) == "call"
    opener = site.before(at, "(") if is_call else site.before(at, "(")._replace(start=site.token(at - 1).end)
    fix = write(meant, opener, site.after(stop - 1, ")")) if site.closing(stop - 1) is None else None
    splice = Splice(at, stop, "( )" if is_call else "( NAME )")
    return site.idiom(f"arguments stand in parentheses: `{meant}`", (at - 1, stop), splice, fix=fix)


def needless_result_type(site: ErrorSite) -> Idiom | None:
    """`fun f (n as number) n as number end fun`."""
    at = site.error
    written = type_at(site, at + 1) if site.kind(at) == "as" and site.admits("endfun", at) else None
    if written is None:
        return None
    message = "a function that is one expression states no type; one with a body ends with `return … as …`"
    return site.idiom(message, (at, written.stop), Splice(at, written.stop, "+ NAME"))
