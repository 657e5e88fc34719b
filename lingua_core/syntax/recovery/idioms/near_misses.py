"""Lingua's own words, put together as one might guess."""

from __future__ import annotations

from lingua_core.syntax.recovery.idioms.site import ErrorSite, brief, write
from lingua_core.syntax.recovery.repairs import Idiom, Splice
from lingua_core.syntax.tree.forms import FORMS


def several_types(site: ErrorSite) -> Idiom | None:
    """`let x be number, w be word tel`."""
    at = site.error
    if site.kind(at) != "," or not site.admits("tel", at):
        return None
    be = site.find(("be",), at, site.statement_end(at, "tel"))
    if be is None or be == at + 1 or any(site.kind(each) not in ("NAME", ",") for each in range(at, be)):
        return None
    message = "one `let` has one type: end it with `tel;`, and begin another"
    fix = write("tel; let", site.over(at, at + 1, " tel; let" + site.space_before(at + 1)))
    return site.idiom(message, (at, at + 1), Splice(at, at + 1, "tel ; let"), fix=fix)


def several_elements(site: ErrorSite) -> Idiom | None:
    """`array 1, 2 ee`."""
    at = site.error
    around = site.innermost_at(at) if site.kind(at) == "," else None
    if around is None or around.kind not in ("array", "list"):
        return None
    first = site.index_of(around.opener)
    end = site.statement_end(at, "ee")
    if site.kind(end) != "ee" or any(site.kind(each) in FORMS for each in range(at, end)):
        return None
    meant = f"{around.kind} [{site.quote(first + 1, end)}]"
    fix = write(meant, site.before(first + 1, "["), site.over(end - 1, end + 1, f"{site.source(end - 1, end)}]"))
    message = f"several elements stand in brackets, with no `ee`: `{meant}`"
    return site.idiom(message, (first, end + 1), Splice(first, end + 1, "NAME"), fix=fix)


def operator_as_function(site: ErrorSite) -> Idiom | None:
    """`glue(v, w)`."""
    at = site.error
    closer = site.closing(at + 1) if site.kind(at) in ("glue", "and", "or") and site.kind(at + 1) == "(" else None
    if closer is None or len(given := site.split(at + 2, closer, ",")) < 2 or not site.admits("push", at):
        return None
    meant = brief(f" {site.kind(at)} ".join(site.quote(*operand) for operand in given))
    message = f"`{site.kind(at)}` stands between its operands: `{meant}`"
    return site.idiom(message, (at, closer + 1), Splice(at, closer + 1, "NAME"))
