"""Procedures, functions and whole programs, as other languages head them."""

from __future__ import annotations

from lingua_core.diagnostics.diagnostic import Fix, shorten
from lingua_core.syntax.recovery.idioms.blocks import body_at, continues, matching_end
from lingua_core.syntax.recovery.idioms.declarations import MODIFIERS, STAND_IN
from lingua_core.syntax.recovery.idioms.site import FURTHEST, ErrorSite, write
from lingua_core.syntax.recovery.idioms.types import SIMPLE, type_at, with_dimensions
from lingua_core.syntax.recovery.repairs import Idiom, Splice

_HEADS = ("def", "function", "func", "fn", "procedure", "sub", "void", "method", "lemma", "predicate")
_MARKERS = "the parameters that a procedure may change stand under `ref`, the others under `val`"
_FRAME = "a program is its declarations and then its instructions, between `begin-program` and `end-program`"


def routine(site: ErrorSite, head: int) -> Idiom | None:
    """The whole of it is set aside: until its heading is Lingua's, little that is true can be said of its body."""
    at = head
    while site.word(at) in MODIFIERS:
        at += 1
    word = site.word(at)
    result = type_at(site, at) if word in SIMPLE else None
    name = result.stop if result else at + 1
    closer = name if word == "procedure" else None
    if site.kind(name + 1) == "(":
        closer = site.closing(name + 1)
    if not (result or word in _HEADS) or not site.is_wordy(name) or site.opens_line(name) or closer is None:
        return None
    if site.find(("as",), name + 2, closer) is not None and word in _HEADS:
        return None  # just one word is wrong
    opens = closer + 1
    if site.reads(opens, "-", ">") or (site.word(opens) == ":" and word != "def"):
        result = type_at(site, site.past(opens + 1, ">"))
        opens = result.stop if result else opens
    if site.word(name) == "main" and site.word(opens) == "{" and (end := site.closing(opens)) is not None:
        return _main(site, head, opens, end)
    stop = _routine_stop(site, head, opens, is_pascal=word in ("function", "procedure"))
    returns = any(site.word(at) == "return" and site.statement_end(at) > at + 1 for at in range(opens, stop))
    returns |= word == "predicate" or site.word(opens) == "returns"
    formals = _formals(site, name + 2, closer)
    title = site.token(name).text
    if word not in ("void", "procedure") and (result or returns):
        heading = f"fun {title} ({', '.join(formal for formal, _ in formals)})"
        message = (
            f"a function is declared as `{shorten(heading, 90)} … return … as {result.text if result else '…'} end fun`"
        )
        note = "if its result is one expression, that alone stands between the parameters and `end fun`"
    else:
        heading = f"proc {title} ({_marked(formals)})"
        message = f"a procedure is declared as `{shorten(heading, 90)} … end proc`"
        note = _MARKERS
    if site.find(("requires", "ensures"), opens, stop) is not None:
        note = "its contract follows the parameters: `pre …;` for `requires`, and then `post …;` for `ensures`"
    return site.idiom(message, (head, name + 1), Splice(head, stop, STAND_IN), note=note)


def _routine_stop(site: ErrorSite, head: int, opens: int, *, is_pascal: bool) -> int:
    if is_pascal and site.kind(opens) == ";":
        begin = site.find(
            ("begin", "function", "procedure", "proc", "fun"), opens, min(opens + FURTHEST, len(site.tokens))
        )
        if begin is not None and site.word(begin) == "begin" and (end := matching_end(site, begin)) is not None:
            return end + 1
    if site.kind(opens) == ";":
        return opens
    stop = body_at(site, head, opens).after
    if site.kind(stop) in ("end", "endfun") and continues(site, head, stop):
        return stop + 1 if site.opens_line(stop + 1) else site.past(stop + 1, "proc", "fun", *_HEADS)
    if site.word(stop) == "{":  # after a contract in the style of Dafny
        return (site.closing(stop) or stop) + 1
    return stop


def _formals(site: ErrorSite, first: int, stop: int) -> list[tuple[str, str]]:
    """Each group of parameters in Lingua's notation, with its `val` or `ref`."""
    found = []
    waiting = ""
    is_pascal = site.find((";", "var"), first, stop) is not None or site.word(first - 3) == "procedure"
    for at, end in site.split(first, stop, ";" if is_pascal else ","):
        marker = "ref" if site.word(at) == "var" or site.find(("*", "&", "["), at, end) is not None else "val"
        at = site.past(at, "var", "const")
        colon = site.find((":",), at, end)
        leading = type_at(site, at)
        if colon is not None:
            names = site.quote(at, colon)
            written = type_at(site, colon + 1)
            marker = "ref" if site.word(at - 1) == "var" else "val"
        elif leading and (name := site.past(leading.stop, "*", "&")) < end and site.is_wordy(name):
            names = site.quote(name, name + 1)
            written = with_dimensions(site, leading, name + 1)
        else:
            names = site.quote(at, site.find(("=",), at, end) or end)
            written = None
        if colon is None and site.find((":",), end, stop) is not None and not written:
            waiting += f"{names}, "  # `a, b: integer`
        elif names != "void":
            found.append((f"{waiting}{names} as {written.text if written else '…'}", marker))
            waiting = ""
    return found


def _marked(formals: list[tuple[str, str]]) -> str:
    lists = {marker: [formal for formal, its in formals if its == marker] for marker in ("val", "ref")}
    return " ".join(f"{marker} {', '.join(each)}" for marker, each in lists.items() if each)


def parameters(site: ErrorSite, head: int) -> Idiom | None:
    """`fun f (n)` and `fun f (int n)`: Lingua's keyword, with parameters that have no `as`."""
    first = head + 3
    closer = site.closing(head + 2)
    if closer is None or not first <= site.error <= closer or site.find(("as", "val", "ref"), first, closer):
        return None
    formals = _formals(site, first, closer)
    is_marked = any(marker == "ref" for _, marker in formals)
    is_procedure = site.kind(head) == "proc"
    meant = _marked(formals) if is_procedure else ", ".join(formal for formal, _ in formals)
    fix = write(meant, site.over(first, closer, meant)) if "…" not in meant and is_marked == is_procedure else None
    message = f"each parameter is followed by `as` and its type: `({shorten(meant, 90)})`"
    note = _MARKERS if is_procedure else ""
    stand_in = Splice(first, closer, "val NAME as NAME" if is_procedure else "NAME as NAME")
    return site.idiom(message, (first, closer), stand_in, fix=fix, note=note) if first < closer else None


def _main(site: ErrorSite, head: int, opens: int, end: int) -> Idiom:
    last = end - 3 if site.reads(end - 3, "return", "0", ";") else end
    return _framed(site, "Lingua has no `main`", (head, opens + 1), (last, end + 1))


def program(site: ErrorSite, head: int) -> Idiom | None:
    """Pascal's `program p;`."""
    stop = site.statement_end(head)
    if head or site.kind(head + 1) != "NAME" or site.kind(stop) != ";":
        return None
    fix = write("begin-program", site.over(head, stop + 1, f"begin-program  # {site.source(head + 1, stop)}"))
    splice = Splice(head, stop + 1, "begin-program")
    return site.idiom(
        f"a program has no name: {_FRAME}", splice[:2], splice, fix=fix if site.opens_line(stop + 1) else None
    )


def compound(site: ErrorSite, head: int) -> Idiom | None:
    """Pascal's `begin … end` with no `if` or `while` before it."""
    end = None if site.word(head + 1) in ("multiproc", "program", "-") else matching_end(site, head)
    if end is None:
        return None
    return _framed(site, "Lingua has no `begin … end`", (head, head + 1), (end, site.past(end + 1, ".")))


def _framed(site: ErrorSite, lack: str, opener: tuple[int, int], closer: tuple[int, int]) -> Idiom:
    first = "begin-program" if opener[0] == 0 else ""
    last = "end-program" if site.kind(closer[1]) == "END" else ""
    edits = [
        site.over(*marks, word) if word else site.erase(*marks) for marks, word in ((opener, first), (closer, last))
    ]
    fix = Fix(f"Write `{first or last}`" if first or last else "Remove both words", tuple(edits))
    return site.idiom(f"{lack}: {_FRAME}", opener, Splice(*opener, first), Splice(*closer, last), fix=fix)


def result_type(site: ErrorSite, head: int) -> Idiom | None:
    """`fun f (n as number): number`, with Lingua's heading otherwise."""
    closer = site.closing(head + 2)
    if closer is None or site.kind(head) != "fun":
        return None
    mark = closer + 1
    at = mark + 2 if site.reads(mark, "-", ">") else site.past(mark, ":", "as", "returns")
    result = type_at(site, at) if at > mark and not site.opens_line(at) else None
    if result is None or (site.word(at) not in SIMPLE and site.word(mark) == ":" and not site.opens_line(at + 1)):
        return None
    message = f"the type of a result is stated at the end: `return … as {result.text} end fun`"
    note = "a function that is one expression states none"
    stop = site.past(result.stop, ";")
    return site.idiom(message, (mark, result.stop), Splice(mark, stop, ""), note=note)._replace(cause=site.token(head))
