"""Procedures, functions and whole programs, as other languages head them."""

from __future__ import annotations

from lingua_core.diagnostics.diagnostic import Fix, shorten
from lingua_core.syntax.recovery.idioms.blocks import body_at, continues, matching_end
from lingua_core.syntax.recovery.idioms.declarations import MODIFIERS, STAND_IN
from lingua_core.syntax.recovery.idioms.site import FURTHEST, Site, write
from lingua_core.syntax.recovery.idioms.types import SIMPLE, type_at, with_dimensions
from lingua_core.syntax.recovery.repairs import Change, Idiom

_HEADS = ("def", "function", "func", "fn", "procedure", "sub", "void")
_MARKERS = "the parameters that a procedure may change stand under `ref`, the others under `val`"
_FRAME = "a program is its declarations and then its instructions, between `begin-program` and `end-program`"


def routine(site: Site, head: int) -> Idiom | None:
    """The whole of it is set aside: until its heading is Lingua's, little that is true can be said of its body."""
    at = head
    while site.word(at) in MODIFIERS:
        at += 1
    word = site.word(at)
    result = type_at(site, at) if word in SIMPLE else None
    name = result.stop if result else at + 1
    closer = site.closing(name + 1) if site.kind(name + 1) == "(" else name if word == "procedure" else None
    if not (result or word in _HEADS) or not site.is_wordy(name) or site.opens_line(name) or closer is None:
        return None
    if site.find(("as",), name + 2, closer) is not None and word in _HEADS:
        return None  # just one word is wrong
    opens = closer + 1
    if site.reads(opens, "-", ">") or (site.word(opens) == ":" and word != "def"):
        result = type_at(site, opens + 1 + (site.word(opens) == "-"))
        opens = result.stop if result else opens
    if site.word(name) == "main" and site.word(opens) == "{" and (end := site.closing(opens)) is not None:
        return _main(site, head, opens, end)
    stop = _routine_stop(site, head, opens, is_pascal=word in ("function", "procedure"))
    returns = any(site.word(at) == "return" and site.statement_end(at) > at + 1 for at in range(opens, stop))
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
    return site.idiom(message, (head, name + 1), Change(head, stop, STAND_IN), note=note)


def _routine_stop(site: Site, head: int, opens: int, *, is_pascal: bool) -> int:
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
        stop += 1 + (site.word(stop + 1) in ("proc", "fun", *_HEADS) and not site.opens_line(stop + 1))
    return stop


def _formals(site: Site, first: int, stop: int) -> list[tuple[str, str]]:
    """Each group of parameters in Lingua's notation, with its `val` or `ref`."""
    found = []
    waiting = ""
    is_pascal = site.find((";", "var"), first, stop) is not None or site.word(first - 3) == "procedure"
    for at, end in site.split(first, stop, ";" if is_pascal else ","):
        marker = "ref" if site.word(at) == "var" or site.find(("*", "&", "["), at, end) is not None else "val"
        at += site.word(at) in ("var", "const")
        colon = site.find((":",), at, end)
        leading = type_at(site, at)
        if colon is not None:
            names = site.quote(at, colon)
            written = type_at(site, colon + 1)
            marker = "ref" if site.word(at - 1) == "var" else "val"
        elif leading and (name := leading.stop + (site.word(leading.stop) in ("*", "&"))) < end and site.is_wordy(name):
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


def parameters(site: Site, head: int) -> Idiom | None:
    """`fun f (n)` and `fun f (int n)`: Lingua's keyword, with parameters that have no `as`."""
    first = head + 3
    closer = site.closing(head + 2)
    if closer is None or not first <= site.error <= closer or site.find(("as", "val", "ref"), first, closer):
        return None
    formals = _formals(site, first, closer)
    is_marked = any(marker == "ref" for _, marker in formals)
    meant = _marked(formals) if site.kind(head) == "proc" else ", ".join(formal for formal, _ in formals)
    fix = (
        write(meant, site.over(first, closer, meant))
        if "…" not in meant and is_marked == (site.kind(head) == "proc")
        else None
    )
    message = f"each parameter is followed by `as` and its type: `({shorten(meant, 90)})`"
    note = _MARKERS * (site.kind(head) == "proc")
    stand_in = Change(first, closer, "val " * (site.kind(head) == "proc") + "NAME as NAME")
    return site.idiom(message, (first, closer), stand_in, fix=fix, note=note) if first < closer else None


def _main(site: Site, head: int, opens: int, end: int) -> Idiom:
    last = end - 3 if site.reads(end - 3, "return", "0", ";") else end
    return _framed(site, "Lingua has no `main`", (head, opens + 1), (last, end + 1))


def program(site: Site, head: int) -> Idiom | None:
    """Pascal's `program p;`."""
    stop = site.statement_end(head)
    if head or site.kind(head + 1) != "NAME" or site.kind(stop) != ";":
        return None
    fix = write("begin-program", site.over(head, stop + 1, f"begin-program  # {site.source(head + 1, stop)}"))
    change = Change(head, stop + 1, "begin-program")
    return site.idiom(
        f"a program has no name: {_FRAME}", change[:2], change, fix=fix if site.opens_line(stop + 1) else None
    )


def compound(site: Site, head: int) -> Idiom | None:
    """Pascal's `begin … end` with no `if` or `while` before it."""
    end = None if site.word(head + 1) in ("multiproc", "program", "-") else matching_end(site, head)
    if end is None:
        return None
    return _framed(site, "Lingua has no `begin … end`", (head, head + 1), (end, end + 1 + (site.kind(end + 1) == ".")))


def _framed(site: Site, lack: str, opener: tuple[int, int], closer: tuple[int, int]) -> Idiom:
    first = "begin-program" * (opener[0] == 0)
    last = "end-program" * (site.kind(closer[1]) == "END")
    edits = [
        site.over(*marks, word) if word else site.erase(*marks) for marks, word in ((opener, first), (closer, last))
    ]
    fix = Fix(f"Write `{first or last}`" if first or last else "Remove both words", tuple(edits))
    return site.idiom(f"{lack}: {_FRAME}", opener, Change(*opener, first), Change(*closer, last), fix=fix)


def result_type(site: Site, head: int) -> Idiom | None:
    """`fun f (n as number): number`, with Lingua's heading otherwise."""
    closer = site.closing(head + 2)
    if closer is None or site.kind(head) != "fun":
        return None
    mark = closer + 1
    at = mark + (2 if site.reads(mark, "-", ">") else site.word(mark) in (":", "as", "returns"))
    result = type_at(site, at) if at > mark and not site.opens_line(at) else None
    if result is None or (site.word(at) not in SIMPLE and site.word(mark) == ":" and not site.opens_line(at + 1)):
        return None
    message = f"the type of a result is stated at the end: `return … as {result.text} end fun`"
    note = "a function that is one expression states none"
    stop = result.stop + (site.kind(result.stop) == ";")
    return site.idiom(message, (mark, result.stop), Change(mark, stop, ""), note=note)._replace(cause=site.token(head))
