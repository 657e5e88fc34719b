"""Blocks that are marked by a colon and indentation, by braces, or by `begin` and `end`."""

from __future__ import annotations

from typing import NamedTuple

from lingua_core.diagnostics.diagnostic import Edit, Fix
from lingua_core.syntax.constructs import INFIX_OPERATORS, LOOP_CLAUSES, WORDS_AFTER_END
from lingua_core.syntax.recovery.habits import ELSE_IF, NO_ELIF
from lingua_core.syntax.recovery.idioms.site import CLOSING_WORDS, FURTHEST, ErrorSite, depth_change
from lingua_core.syntax.recovery.repairs import Idiom, Splice

_OWN_ELSE = "each `if` has its own `else` and `fi`; `else skip` does nothing"
_LACKS = {
    ":": "a colon and indentation make no block in Lingua",
    "{": "Lingua has no braces",
    "begin": "Lingua has no `begin … end`",
    "": "parentheses do not end a condition in Lingua",
}


class ForeignBlock(NamedTuple):
    """A block as another language marks it.

    The items lie from `first` to `stop`. The marks before them start at `opens`; those after them end at `after`.
    `style` is ":", "{" or "begin"; "word" after a plain `then`, `do` or `else`; or "" where nothing marks the block.
    """

    style: str
    opens: int
    first: int
    stop: int
    after: int


def header_end(site: ErrorSite, head: int) -> int:
    """The index after the condition that follows the keyword at `head`."""
    closer = site.closing(head + 1) if site.kind(head + 1) == "(" else None
    if closer is not None and site.word(closer + 1) not in (*INFIX_OPERATORS, ".", "[", "%", "mod", "div", "//", "in"):
        return closer + 1
    return site.statement_end(head, ":", "{", "then", "do", "begin")


def matching_end(site: ErrorSite, opener: int) -> int | None:
    depth = 0
    for at in range(opener, min(opener + FURTHEST, len(site.tokens))):
        word = site.word(at)
        of_lingua = site.kind(at + 1) in WORDS_AFTER_END and not site.opens_line(at + 1)
        if at == opener or (word == "begin" and not of_lingua) or (word == "case" and site.kind(at + 1) != ":="):
            depth += 1
        elif word == "end" and not of_lingua and not (depth := depth - 1):
            return at
    return None


def indented_stop(site: ErrorSite, head: int, first: int) -> int:
    """The index after what belongs to the line of `head`: its rest, and the deeper lines below it."""
    margin = len(site.indentation(head).expandtabs(4))
    depth = 0
    on_head_line = True
    for at in range(first, first + FURTHEST):
        word = site.word(at)
        if not site.is_written(at) or word == "end-program":
            break
        if site.opens_line(at):
            on_head_line = False
            if len(site.indentation(at).expandtabs(4)) <= margin:
                break
        if on_head_line:
            if word in CLOSING_WORDS and not depth:
                break
            depth += depth_change(word, ("then", "do", "{"), ("fi", "od", "}"))
    return at


def body_at(site: ErrorSite, head: int, opens: int) -> ForeignBlock:
    """The block that starts at `opens`, of the construct whose line holds `head`."""
    at = site.past(opens, "then", "do")
    style = site.word(at)
    closer = matching_end(site, at) if style == "begin" else None
    if style == "{":
        closer = site.closing(at)
    if closer is not None:
        return ForeignBlock(style, opens, at + 1, closer, closer + 1)
    if style in (":", "{"):
        at += 1
    else:
        style = "word" if at > opens or site.word(opens - 1) == "else" else ""
    stop = indented_stop(site, head, at)
    if stop > at and site.word(stop) not in CLOSING_WORDS:
        stop = site.back_over(stop, ";")
    return ForeignBlock(style, opens, at, stop, stop)


def continues(site: ErrorSite, head: int, at: int) -> bool:
    """Whether the word at `at`, such as `else` or `fi`, stands where it belongs to `head`."""
    return site.is_written(at) and (not site.opens_line(at) or site.indentation(at) == site.indentation(head))


def _keyword_edit(site: ErrorSite, body: ForeignBlock, keyword: str) -> Edit:
    """Put `then` or `do`, or nothing, for what opens a block."""
    if body.opens == body.first:
        return site.after(body.opens - 1, f" {keyword}".rstrip())
    if not keyword and site.opens_line(body.opens):
        return site.erase(body.opens, body.first)
    lead = "" if site.opens_line(body.opens) or not keyword else " "
    edit = site.spaced(body.opens, body.first, lead + keyword)
    return edit if site.lines.text[edit.end : edit.end + 1] in "\r\n" else edit._replace(text=edit.text + " ")


def closer_edit(site: ErrorSite, head: int, body: ForeignBlock, *words: str) -> Edit:
    """Put Lingua's closing words, a line each if the construct has several lines."""
    on_one_line = site.lines.line_of(site.token(head).start) == site.lines.line_of(site.token(body.after - 1).start)
    gap = " " if on_one_line else site.lines.newline + site.indentation(head)
    if body.after > body.stop:
        return site.over(body.stop, body.after, site.space_before(body.stop) + gap.join(words))
    end = site.token(body.stop - 1).end
    if not on_one_line and site.opens_line(body.stop):
        end = site.lines.line_end(site.lines.line_of(end))  # after any comment
    return Edit(end, end, gap + gap.join(words))


def _has_clear_extent(site: ErrorSite, body: ForeignBlock) -> bool:
    """Without marks, C and Pascal take one statement, whatever the indentation suggests."""
    single = site.find((";",), body.first, body.stop - 1) is None
    return body.first < body.stop and (body.style not in ("", "word") or single)


def loop(site: ErrorSite, head: int) -> Idiom | None:
    if not _errs_at_a_block(site):
        return None
    opens = header_end(site, head)
    if site.word(opens) in LOOP_CLAUSES:
        around = site.innermost_at(site.error)
        if around is None or around.opener is not site.token(head) or site.word(site.error) not in (":", "{"):
            return None
        opens = site.error
    body = body_at(site, head, opens)
    closed = site.kind(body.after) == "od" and continues(site, head, body.after) and body.after == body.stop
    if not _is_foreign(site, body, closed) or closed:
        return None
    edits = _keyword_edit(site, body, "do"), closer_edit(site, head, body, "od")
    return site.idiom(
        f"{_LACKS[body.style]}: write `while … do … od`",
        _marks(body),
        Splice(body.opens, body.first, "do"),
        Splice(body.stop, body.after, "od"),
        fix=Fix("Write `do … od`", edits) if _has_clear_extent(site, body) else None,
    )


def conditional(site: ErrorSite, head: int) -> Idiom | None:
    """An `if` with all its branches."""
    if not _errs_at_a_block(site):
        return None
    body = body_at(site, head, header_end(site, head))
    bodies = [body]
    splices = [Splice(body.opens, body.first, "then")]
    edits = [_keyword_edit(site, body, "then")]
    opened = 1
    has_else = False
    while not has_else and site.word(at := body.after) in ("else", *ELSE_IF):
        if not continues(site, head, at) and (body.after == body.stop or not site.is_written(at)):
            break
        previous = body
        chained = site.reads(at, "else", "if") and not site.opens_line(at + 1)
        has_else = site.word(at) == "else" and not chained
        words = "else" if has_else else "else if"
        last_word = at + 1 if chained else at
        body = body_at(site, at, at + 1 if has_else else header_end(site, last_word))
        splices.append(Splice(previous.stop, body.first if has_else else last_word + 1, words))
        edits.append(site.over(previous.stop, last_word + 1, site.space_before(previous.stop) + words))
        edits.append(_keyword_edit(site, body, "" if has_else else "then"))
        if not has_else:
            splices.append(Splice(body.opens, body.first, "then"))
            opened += 1
        bodies.append(body)
    closed = site.kind(body.after) == "fi" and continues(site, head, body.after)
    foreign = next((each for each in bodies if _is_foreign(site, each, closed)), None)
    if foreign is None:
        return None
    closers = _closers_of_ifs(opened - 1 if closed else opened, has_else)
    if closers or body.after > body.stop:
        splices.append(Splice(body.stop, body.after, " ".join(closers)))
        edits.append(closer_edit(site, head, body, *closers))
    is_clear = all(_has_clear_extent(site, each) for each in bodies)
    return site.idiom(
        f"{_LACKS[foreign.style]}: write `if … then … else … fi`",
        _marks(foreign),
        *splices,
        fix=Fix("Write `then … else … fi`", tuple(edits)) if is_clear else None,
        note=_OWN_ELSE if opened > 1 or not has_else else "",
    )


def _closers_of_ifs(count: int, has_else: bool) -> list[str]:
    """What ends a chain of `if`s, line by line."""
    lines = [] if has_else else ["else skip"]
    if count:
        lines.append(" ".join(["fi"] * count))
    return lines


def else_if(site: ErrorSite) -> Idiom | None:
    """Each `elif` of an `if` that is Lingua's otherwise."""
    first = site.error
    if site.word(first) not in ELSE_IF or site.kind(first + 1) == ":=":
        return None
    places = []
    depth = 0
    has_else = False
    for at in range(first, min(first + FURTHEST, len(site.tokens))):
        depth += depth_change(site.kind(at), ("if", "if-error"), ("fi",))
        if depth < 0:
            break
        has_else |= not depth and site.kind(at) == "else"
        if not depth and site.word(at) in ELSE_IF:
            places.append(at)
    else:
        return None
    closers = " ".join(_closers_of_ifs(len(places), has_else))
    edits = [*(site.over(place, place + 1, "else if") for place in places), site.before(at, f"{closers} ")]
    return site.idiom(
        NO_ELIF.format(site.token(first).text),
        (first, first + 1),
        *(Splice(place, place + 1, "else if") for place in places),
        Splice(at, at, closers),
        fix=Fix("Write `else if`", tuple(edits)),
    )


def routine(site: ErrorSite, head: int) -> Idiom | None:
    """A `proc` or `fun` whose heading is Lingua's."""
    closer = site.closing(head + 2)
    if closer is None or not _errs_at_a_block(site):
        return None
    opens = closer + 2 if site.reads(closer + 1, ";", "begin") else closer + 1
    body = body_at(site, head, opens)._replace(opens=closer + 1)
    if body.style not in (":", "{", "begin"):
        return None
    words = f"end {site.kind(head)}"
    closed = site.kind(body.after) in ("end", "endfun") and continues(site, head, body.after)
    splices = [Splice(body.opens, body.first, "")]
    edits = [_keyword_edit(site, body, "")]
    if not closed or body.after > body.stop:
        written = "" if closed else words
        splices.append(Splice(body.stop, body.after, written))
        edits.append(closer_edit(site, head, body, written))
    message = f"{_LACKS[body.style]}: a body follows its parameters at once, and `{words}` closes it"
    fix = Fix(f"Close the body with `{words}`", tuple(edits)) if _has_clear_extent(site, body) else None
    return site.idiom(message, _marks(body), *splices, fix=fix)


def _errs_at_a_block(site: ErrorSite) -> bool:
    return site.word(site.error) in (":", "{", "begin") or site.word(site.error - 1) in (")", "begin")


def _is_foreign(site: ErrorSite, body: ForeignBlock, closed: bool) -> bool:
    if body.style:
        return body.style != "word"
    # A condition in parentheses with a statement after it, and no closer: C. Otherwise `then` was just left out.
    unfinished = site.opens_line(body.stop) and site.kind(body.stop - 1) == "NAME" and body.stop == body.first + 1
    return site.kind(body.opens - 1) == ")" and body.first < body.stop and not closed and not unfinished


def _marks(body: ForeignBlock) -> tuple[int, int]:
    return body.first - 1, body.first
