"""From a repair to an edit of the text. That a repair makes the text parse does not show that it was meant."""

from __future__ import annotations

from lingua_core.diagnostics.diagnostic import Edit, Fix, shorten
from lingua_core.syntax.constructs import BLOCK_CLOSERS, BLOCK_ENDS, CLOSERS, UNRESERVED, WORDS_AFTER_END
from lingua_core.syntax.recovery.gaps import beside_gap, opener_of
from lingua_core.syntax.recovery.repairs import INVENTED, Repair, closer_in
from lingua_core.syntax.tree.lines import LineIndex

_GUESSES = frozenset("val ref + and with yoke <= record array top sum ( :=".split()) | {*UNRESERVED}
_PUNCTUATION = frozenset({";", ",", "."})
_CLOSING = CLOSERS | {*WORDS_AFTER_END}
_MAY_BE_MEANT = frozenset("%^&|?~@:{}")
_STEP = "  "


def fixes_of(repair: Repair, lines: LineIndex) -> tuple[Fix, ...]:
    steps = (repair, *repair.sequels)
    if not all(_is_safe(step) for step in steps):
        return ()
    edits = tuple(_edit_of(step, lines) for step in steps)
    if repair.candidate.inserted == ("begin-program",) and edits[-1].text.endswith("end-program"):
        return (Fix("Wrap it in `begin-program … end-program`", _with_indented_body(edits, lines)),)
    written = " ".join(edits[0].text.split())
    if not repair.removed:
        title = f"Insert `{written}`"
    elif written:
        title = f"Write `{written}`"
    else:
        gone = shorten(lines.text[repair.removed[0].start : repair.removed[-1].end], 30)
        title = f"Remove `{' '.join(gone.split())}`"
    return (Fix(title, edits, certain=repair.candidate.certain and not repair.sequels),)


def _with_indented_body(edits: tuple[Edit, ...], lines: LineIndex) -> tuple[Edit, ...]:
    """The edits that wrap a text, and those that move its lines in by a step, unless they are indented already."""
    opening, *others = edits
    first = lines.line_of(opening.start)
    if lines.indentation(opening.start):
        return (Edit(lines.starts[first], lines.starts[first], opening.text), *others)
    below = range(first + 1, lines.line_of(edits[-1].end) + 1)
    starts = [lines.starts[line] for line in below if lines.line_text(line).strip()]
    margins = [Edit(start, start, _STEP) for start in starts if not any(e.start < start < e.end for e in others)]
    return (opening._replace(text=opening.text + _STEP), *margins, *others)


def _is_safe(repair: Repair) -> bool:
    """Whether no name or operator is guessed, and nothing that carries meaning is removed."""
    candidate = repair.candidate
    if any(token.flaw == INVENTED for token in repair.removed):
        return False
    if not candidate.spelling and "NAME" in candidate.inserted:
        return False
    if candidate.habit:
        return not candidate.doubtful
    if not repair.removed:
        return _is_safe_insertion(candidate.inserted)
    return _is_safe_replacement(repair) if candidate.inserted else _is_safe_removal(repair)


def _is_safe_insertion(inserted: tuple[str, ...]) -> bool:
    if not _GUESSES.isdisjoint(inserted):
        return False
    if inserted[:2] == ("else", "skip") or set(inserted) <= {"skip", ";"}:
        return True
    return "else" not in inserted and "skip" not in inserted


def _is_safe_replacement(repair: Repair) -> bool:
    """One closer for another, or one mark of punctuation for another."""
    inserted = set(repair.candidate.inserted)
    removed = {token.kind for token in repair.removed}
    if repair.removed[0].kind in CLOSERS:
        return removed <= _CLOSING and inserted <= _CLOSING | {";"} and inserted != {";"}
    return len(repair.removed) == 1 and removed | inserted <= _PUNCTUATION


def _is_safe_removal(repair: Repair) -> bool:
    token, *others = repair.removed
    if others:
        return token.kind == "end" and len(others) == 1 and others[0].kind in _CLOSING
    if token.kind in CLOSERS | _PUNCTUATION:
        return True
    if token.kind == "STRAY" and token.text not in _MAY_BE_MEANT and repair.following.kind in (";", "END"):
        return True
    is_doubled = repair.previous is not None and repair.previous.text == token.text
    return is_doubled and token.kind not in ("+", "*", "/", "<", ">")


def _edit_of(repair: Repair, lines: LineIndex) -> Edit:
    """The change to the text that does what the repair did."""
    written = _spelling_of(repair, lines)
    return _replacement(repair, written, lines) if repair.removed else _insertion(repair, written, lines)


def _spelling_of(repair: Repair, lines: LineIndex) -> str:
    if repair.candidate.spelling:
        return repair.candidate.spelling
    written = " ".join(repair.candidate.inserted)
    if written == "skip ;" and repair.following.kind in BLOCK_ENDS:
        return "skip"
    written = written.replace("endfun", "end fun").replace(" ;", ";").replace("( )", "()")
    return written.replace(" end-program", f"{lines.newline}end-program")


def _replacement(repair: Repair, written: str, lines: LineIndex) -> Edit:
    start = repair.removed[0].start
    if not written and lines.text[start - 1 : start] == "(":
        return Edit(start, repair.following.start, "")
    if not written and repair.previous is not None and not lines.opens_line(start):
        line_start = lines.line_start(start)
        start = line_start + len(lines.text[line_start:start].rstrip())
    return _spaced(Edit(start, repair.removed[-1].end, written), lines.text)


def _insertion(repair: Repair, written: str, lines: LineIndex) -> Edit:
    previous = repair.previous
    following = repair.following
    if previous is None or (beside_gap(repair, lines) is following and lines.opens_line(following.start)):
        separator = lines.newline if written == "begin-program" else " "
        return Edit(following.start, following.start, written + separator)
    if written == "end-program":
        end = lines.line_end(lines.line_of(previous.end))
        return Edit(end, end, lines.newline + written)
    closer = closer_in(repair.candidate.inserted)
    opener = opener_of(repair, closer) if closer in BLOCK_CLOSERS else None
    if opener and lines.line_of(opener.start) < lines.line_of(previous.end):
        return Edit(previous.end, previous.end, lines.newline + lines.indentation(opener.start) + written)
    return _spaced(Edit(previous.end, previous.end, written), lines.text)


def _spaced(edit: Edit, text: str) -> Edit:
    """With a space on each side where its text would otherwise run into the neighbour."""
    start, end, written = edit
    if written and written[0] not in ";,)]." and text[start - 1 : start].strip(" \t\r\n(["):
        written = " " + written
    if written[-1:] not in ("(", "[", ".") and text[end : end + 1].strip(" \t\r\n;,)]."):
        written += " "
    return Edit(start, end, written)
