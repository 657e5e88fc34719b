"""Syntax errors in a learner's words, made from flawed tokens, refused phrases and repairs."""

from __future__ import annotations

import unicodedata

from lingua_core.diagnostics.diagnostic import Diagnostic, Edit, Fix, Related, shorten
from lingua_core.syntax.parsing.lexer import MAX_FRACTION_DIGITS, MAX_WHOLE_DIGITS
from lingua_core.syntax.parsing.offences import Offence
from lingua_core.syntax.parsing.table import ACTIONS, GOTOS
from lingua_core.syntax.recovery.recognizer import open_tokens
from lingua_core.syntax.recovery.repairs import BLOCK_CLOSERS, CLOSER_OF, CLOSERS, INVENTED, Repair, closer_in
from lingua_core.syntax.tree.base import Token
from lingua_core.syntax.tree.forms import BUILT_INS
from lingua_core.syntax.tree.items import Multiprocedure, Structured
from lingua_core.syntax.tree.lines import LineIndex

SYNTAX_ERROR = "syntax-error"

_NO_BRACES = "Lingua has no braces: a block ends with `fi`, `od`, `end proc` or `end fun`"
_FOREIGN_INSTRUCTIONS = {
    "for": "Lingua has no `for`: its only loop is `while … do … od`",
    "repeat": "Lingua has no `repeat`: its only loop is `while … do … od`",
    "print": "Lingua has no `print`: running a program shows its final variables",
}
_STARTERS = frozenset({*CLOSER_OF, "call", "yoke", "begin"})
_FOREIGN_NOTES = {
    "return": "only a `fun` returns, once, at its end: `return x as number end fun`",
    "let": "a variable is declared by `let x be number tel`, and gets its value from a later `x := 1`",
    "%": "Lingua has no remainder operator",
    "^": "Lingua has no power operator",
    "{": _NO_BRACES,
    "}": _NO_BRACES,
}


def _quoted(token: Token) -> str:
    return "the end of the file" if token.kind == "END" else f"`{shorten(token.source, 30)}`"


def _character_name(character: str) -> str:
    return f"U+{ord(character):04X} {unicodedata.name(character, '').lower()}".rstrip()


def describe_flaw(token: Token) -> Diagnostic:
    source, meant = token.source, token.text
    if token.flaw == "long-number":
        message = f"a number has at most {MAX_WHOLE_DIGITS} digits before its point and {MAX_FRACTION_DIGITS} after it"
        return Diagnostic(SYNTAX_ERROR, message, token.start, token.end)
    title = f"Write `{shorten(meant, 30)}`"
    if token.flaw == "foreign-comment":
        message, title = f"a comment starts with `#`, not `{source[:2]}`", "Start the comment with `#`"
        meant = "#" + source[2:] if source[1] == "/" else source
    elif token.flaw == "invisible":
        hidden = next(character for character in source if unicodedata.category(character) == "Cf")
        message, title = f"an invisible character stands here: {_character_name(hidden)}", "Remove it"
        meant = "" if token.kind == "INVISIBLE" else meant
    elif token.flaw == "dash":
        message = f"this is a typographic dash, as pasted from a PDF: write `{meant}` with the keyboard's hyphen"
    elif token.flaw == "foreign-operator":
        message = f"Lingua writes `{meant}`, not `{source}`"
        meant = f" {meant} " if meant.isalpha() else meant
    else:
        message = {
            "open-word": "this word is not closed: it needs a `'` on the same line",
            "double-quotes": "a word stands in single quotes, not double ones",
            "curly-quotes": "these are typographic quotes, as pasted from a PDF: a word needs the straight `'`",
        }[token.flaw]
        meant = source if "'" in meant[1:-1] else meant
    fixes = () if meant == source else (Fix(title, (Edit(token.start, token.end, meant),)),)
    return Diagnostic(SYNTAX_ERROR, message, token.start, token.end, fixes=fixes)


def describe_offence(offence: Offence, lines: LineIndex) -> Diagnostic:
    code, node, cause = offence
    if code == "argument-not-identifier":
        note = "assign the value to a variable, and pass that"
        return Diagnostic(code, "an argument must be the name of a variable", node.start, node.end, notes=(note,))
    if code == SYNTAX_ERROR:
        names = ", ".join(f"`{name}`" for name in BUILT_INS)
        message = f"a yoke can call only the built-in functions, and `{node.text}` is not one"
        return Diagnostic(code, message, node.start, node.end, notes=(f"they are {names}",))
    if code == "misplaced-declaration":
        inside = not cause.children
        where = f"inside `{cause.text}`" if inside else "after an instruction"
        label = "this holds instructions only" if inside else "the instructions start here"
        end = (node.children[1] if isinstance(node, Multiprocedure) else node.children[0]).end
        related = Related(cause.start, (cause.first if isinstance(cause, Structured) else cause).end, label)
        message = f"a declaration cannot stand {where}: declarations come first in a program or body"
        return Diagnostic(code, message, node.start, end, related=(related,))
    indentation = lines.indentation(cause.start)
    branch = f"else{lines.newline}{indentation}  skip{lines.newline}{indentation}"
    branch = branch if lines.opens_line(cause.start) else "else skip "
    fixes = (
        Fix("Add `else skip`", (Edit(cause.start, cause.start, branch),)),
        Fix("Write `if-error`", (Edit(node.start, node.end, "if-error"),)),
    )
    note = "write `else skip` to do nothing otherwise; the handler of an error is `if-error 'overflow' then … fi`"
    return Diagnostic(code, "this `if` has no `else`", node.start, node.end, notes=(note,), fixes=fixes)


def describe_repair(repair: Repair, lines: LineIndex, first_on_line: Token) -> Diagnostic:
    candidate, removed = repair.candidate, repair.removed
    start, end = (removed[0].start, removed[-1].end) if removed else _place_of_gap(repair, lines)
    if candidate.inserted == ("NAME",) and candidate.spelling:
        message = f"`{candidate.spelling}` is a reserved word, so it cannot be a name"
        note = f"choose another name, such as `my-{candidate.spelling}`"
        return Diagnostic("reserved-word", message, start, end, notes=(note,))
    if first_on_line.text in _FOREIGN_INSTRUCTIONS and first_on_line in (repair.previous, *removed):
        word = first_on_line
        return Diagnostic(SYNTAX_ERROR, _FOREIGN_INSTRUCTIONS[word.text], word.start, word.end)
    related: tuple[Related, ...] = ()
    if candidate.habit:
        message = candidate.habit
    elif removed:
        message = _describe_extra(repair)
        end = min(end, lines.line_end(lines.line_of(start)))
    else:
        message, related = _describe_gap(repair, lines)
    hints = [_FOREIGN_NOTES.get(token.text) for token in (*removed[:1], repair.following, first_on_line)]
    if first_on_line.kind == "let" and not any(token.kind in ("=", ":=") for token in (*removed, repair.following)):
        hints = hints[:1]
    notes = tuple(hint for hint in hints if hint)[:1] if removed or not related else ()
    return Diagnostic(SYNTAX_ERROR, message, start, end, notes=notes, related=related, fixes=_fixes(repair, lines))


def _place_of_gap(repair: Repair, lines: LineIndex) -> tuple[int, int]:
    """Mark the token after the gap; but the one before it if the gap ends a line."""
    previous, following = repair.previous, repair.following
    ends_line = following.kind == "END" or lines.opens_line(following.start)
    starts_phrase = repair.candidate.inserted[0] in _STARTERS
    starts_phrase |= previous is not None and previous.kind == ";" and not closer_in(repair.candidate.inserted)
    token = previous if previous is not None and ends_line and not starts_phrase else following
    return token.start, token.end


def _what_fits(repair: Repair) -> str:
    """The first inserted token, or the sort of phrase that it stands for."""
    kind, expected = repair.candidate.inserted[0], ACTIONS[repair.stack[0]]
    if kind == "+":
        return "an operator"
    if kind in ("end", "endfun"):
        return f"`{closer_in(repair.candidate.inserted[: 2 if kind == 'end' else 1])}`"
    if kind not in ("NAME", "skip"):
        return f"`{kind}`"
    if "NUMBER" in expected and "empty-ap" not in expected:
        return "an expression"
    return "a type" if "list-type" in expected else "an instruction" if kind == "skip" else "a name"


def _describe_gap(repair: Repair, lines: LineIndex) -> tuple[str, tuple[Related, ...]]:
    what, inserted, previous = _what_fits(repair), repair.candidate.inserted, repair.previous
    closer = what.strip("`")
    if closer_in(inserted) in BLOCK_CLOSERS and inserted[0] in ("skip", "else"):
        closer = closer_in(inserted)
    for opener in _openers(repair):
        if CLOSER_OF[opener.kind] == closer and opener.flaw != INVENTED:
            line = lines.line_of(opener.start) + 1
            related = Related(opener.start, opener.end, f"this `{opener.kind}` is not closed")
            return f"`{closer}` is missing: the `{opener.kind}` on line {line} is still open", (related,)
    if inserted == (";",):
        return "`;` is missing: it separates declarations and instructions", ()
    if inserted[0] == "begin-program":
        return "`begin-program` is missing: a program stands between it and `end-program`", ()
    if previous is None or previous.flaw == INVENTED or previous.kind == ";" or inserted[0] in _STARTERS:
        return f"{what} is missing before {_quoted(repair.following)}", ()
    return f"{what} is missing after {_quoted(previous)}", ()


def _openers(repair: Repair) -> list[Token]:
    """The openers that still await their closers. One whose closer is already on the stack does not."""
    found, closed = [], ""
    for token in open_tokens(repair.stack):
        if token.kind in ("ee", ")", "]", "fi", "od", "end-program") and token is repair.previous:
            closed = token.kind
        elif CLOSER_OF.get(token.kind) == closed:
            closed = ""
        elif token.kind in CLOSER_OF:
            found.append(token)
    return found


def _describe_extra(repair: Repair) -> str:
    token, previous = repair.removed[0], repair.previous
    if token.kind == "STRAY":
        shown = _quoted(token) if token.text.isascii() and token.text.isprintable() else _character_name(token.text[0])
        return f"the character {shown} is not part of Lingua"
    if previous is not None and previous.kind == "end-program" and repair.following.kind == "END":
        return "the program is over: nothing but comments may follow `end-program`"
    if repair.inserted and repair.candidate.inserted != (";",):
        return f"{_what_fits(repair)} is expected here, not {_quoted(token)}"
    if previous is not None and previous.text == token.text:
        return f"{_quoted(token)} is written twice"
    if token.kind in CLOSERS:
        return f"{_quoted(token)} has nothing to close here"
    if "item" in GOTOS[repair.stack[0]]:
        return f"{_quoted(token)} does not start a declaration or an instruction here"
    return f"{_quoted(token)} does not belong here"


def _fixes(repair: Repair, lines: LineIndex) -> tuple[Fix, ...]:
    edits = [_edit(step, lines) for step in (repair, *repair.sequels)]
    if None in edits or len(repair.removed) > 3:
        return ()
    made = [edit for edit in edits if edit]
    written = " ".join(made[0].text.split())
    if not repair.removed:
        return (Fix(f"Insert `{written}`", tuple(made)),)
    gone = shorten(lines.text[repair.removed[0].start : repair.removed[-1].end], 30)
    return (Fix(f"Write `{written}`" if written else f"Remove `{' '.join(gone.split())}`", tuple(made)),)


def _edit(repair: Repair, lines: LineIndex) -> Edit | None:
    """The change to the text that does what the repair did; None if that would mean guessing a name."""
    candidate, previous, following, text = repair.candidate, repair.previous, repair.following, lines.text
    if not candidate.spelling and {"NAME", "+"} & set(candidate.inserted):
        return None
    written = candidate.spelling or " ".join(candidate.inserted).replace("endfun", "end fun").replace(" ;", ";")
    if repair.removed:
        start, end = repair.removed[0].start, repair.removed[-1].end
        if "#" in text[start:end]:
            return None
        if not written and previous is not None and not lines.opens_line(start):
            start = previous.end
    elif previous is None or (_place_of_gap(repair, lines)[0] == following.start and lines.opens_line(following.start)):
        separator = lines.newline if candidate.inserted == ("begin-program",) else " "
        return Edit(following.start, following.start, written + separator)
    else:
        start = end = previous.end
        closer = closer_in(candidate.inserted)
        opener = next((token for token in _openers(repair) if CLOSER_OF[token.kind] == closer), None)
        if opener and closer in BLOCK_CLOSERS and lines.line_of(opener.start) < lines.line_of(start):
            return Edit(start, end, lines.newline + lines.indentation(opener.start) + written)
    if written and written[0] not in ";,)]." and text[start - 1 : start].strip(" \t\r\n(["):
        written = " " + written
    if written[-1:] not in ("(", "[", ".") and text[end : end + 1].strip(" \t\r\n;,)]."):
        written += " "
    return Edit(start, end, written)
