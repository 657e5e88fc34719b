"""From a repair to an edit of the text. That a repair makes the text parse does not show that it was meant."""

from __future__ import annotations

from lingua_core.diagnostics.diagnostic import Edit, Fix, shorten
from lingua_core.syntax.recovery.gaps import beside_gap, opener_of
from lingua_core.syntax.recovery.repairs import BLOCK_CLOSERS, CLOSERS, INVENTED, Repair, closer_in
from lingua_core.syntax.tree.lines import LineIndex

_GUESSES = frozenset({"val", "ref", "+", "and", "with", "yoke", "<=", "record", "array", "top", "sum", "(", ":="})
_PUNCTUATION = frozenset({";", ",", "."})
_CLOSING = CLOSERS | {"proc", "fun", "multiproc"}
_MAY_BE_MEANT = frozenset("%^&|?~@:{}")


def fixes_of(repair: Repair, lines: LineIndex) -> tuple[Fix, ...]:
    edits = [_edit_of(step, lines) for step in (repair, *repair.sequels)]
    if None in edits:
        return ()
    made = [edit for edit in edits if edit]
    written = " ".join(made[0].text.split())
    if repair.candidate.inserted == ("begin-program",) and made[-1].text.endswith("end-program"):
        return (Fix("Wrap it in `begin-program … end-program`", tuple(made)),)
    if not repair.removed:
        return (Fix(f"Insert `{written}`", tuple(made)),)
    gone = shorten(lines.text[repair.removed[0].start : repair.removed[-1].end], 30)
    return (Fix(f"Write `{written}`" if written else f"Remove `{' '.join(gone.split())}`", tuple(made)),)


def _is_certain(repair: Repair) -> bool:
    """No name or operator is guessed, and nothing that carries meaning is removed."""
    candidate, previous = repair.candidate, repair.previous
    inserted, removed = set(candidate.inserted), {token.kind for token in repair.removed}
    if any(token.flaw == INVENTED for token in repair.removed):
        return False
    if not candidate.spelling and "NAME" in inserted:
        return False
    if candidate.habit:
        return not candidate.doubtful
    if not removed:
        is_else = candidate.inserted[:2] == ("else", "skip")
        invents_body = not is_else and ("else" in inserted or ("skip" in inserted and not inserted <= {"skip", ";"}))
        return inserted.isdisjoint(_GUESSES) and not invents_body
    token = repair.removed[0]
    if inserted:
        closers = removed <= _CLOSING and token.kind in CLOSERS and inserted <= _CLOSING | {";"} and inserted != {";"}
        return closers or (len(repair.removed) == 1 and removed | inserted <= _PUNCTUATION)
    if len(repair.removed) > 1:
        return len(repair.removed) == 2 and token.kind == "end" and removed <= _CLOSING
    is_noise = token.kind == "STRAY" and token.text not in _MAY_BE_MEANT and repair.following.kind in (";", "END")
    is_doubled = previous is not None and previous.text == token.text and token.kind not in ("+", "*", "/", "<", ">")
    return is_noise or is_doubled or token.kind in CLOSERS | _PUNCTUATION


def _edit_of(repair: Repair, lines: LineIndex) -> Edit | None:
    """The change to the text that does what the repair did; None unless that is certain."""
    candidate, previous, following, text = repair.candidate, repair.previous, repair.following, lines.text
    if not _is_certain(repair):
        return None
    written = candidate.spelling or " ".join(candidate.inserted).replace("endfun", "end fun").replace(
        " ;", ";"
    ).replace("( )", "()")
    written = "skip" if written == "skip;" and following.kind in CLOSERS | {"else"} else written
    written = written.replace(" end-program", f"{lines.newline}end-program")
    if repair.removed:
        start, end = repair.removed[0].start, repair.removed[-1].end
        if not written and text[start - 1 : start] == "(":
            return Edit(start, following.start, "")
        if not written and previous is not None and not lines.opens_line(start):
            start = len(text[lines.line_start(start) : start].rstrip()) + lines.line_start(start)
    elif previous is None or (beside_gap(repair, lines) is following and lines.opens_line(following.start)):
        separator = lines.newline if candidate.inserted == ("begin-program",) else " "
        return Edit(following.start, following.start, written + separator)
    else:
        start = end = previous.end
        closer = closer_in(candidate.inserted)
        opener = opener_of(repair, closer) if closer in BLOCK_CLOSERS else None
        if written == "end-program":
            end = lines.line_end(lines.line_of(start))
            return Edit(end, end, lines.newline + written)
        if opener and lines.line_of(opener.start) < lines.line_of(start):
            return Edit(start, end, lines.newline + lines.indentation(opener.start) + written)
    if written and written[0] not in ";,)]." and text[start - 1 : start].strip(" \t\r\n(["):
        written = " " + written
    if written[-1:] not in ("(", "[", ".") and text[end : end + 1].strip(" \t\r\n;,)]."):
        written += " "
    return Edit(start, end, written)
